"""The cycles of Lemma 4.2. Their proofs are foundations, since the prover rotates along cycles too."""

from smt_models.foundations import orbits
from smt_models.prelude import *

orbit = lemma("4.2/orbit", orbits.orbit.title)(orbits.orbit.script)
cycle_within = lemma("4.2/cycle", orbits.cycle_within.title)(orbits.cycle_within.script)
