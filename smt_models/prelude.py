"""The words that the built-in proofs share. A proof file starts with `from smt_models.prelude import *`.

ruff cannot see through a star, so `foundations/ruff.toml` lists these names. Any other undefined name is an error.
"""

from smt_models.definitions.additive import AdditiveValues, AdditiveWorld, mask, tie_free
from smt_models.definitions.allocations import (
    efx,
    envied,
    envies,
    envy_free,
    is_allocation,
    pool_unenvied,
    safe,
    strongly_envies,
    strongly_prefers,
)
from smt_models.definitions.champion_graph import champions, champions_with, decomposes, is_discard_set, most_envious
from smt_models.definitions.cycles import GROUP, SET_FOR_EACH, SUCCESSOR, is_cycle, is_cycle_set, on_path
from smt_models.definitions.good_cycles import (
    are_tops,
    bottom_edge,
    champions_for_bottom,
    is_external_edge,
    is_good_cycle,
    is_good_edge,
)
from smt_models.definitions.pi_cycles import (
    has_basic_pi_cycle,
    has_pi_cycle,
    has_pi_edge_set,
    is_basic_edge,
    is_basic_pi,
    is_pi,
    on_pi_cycle,
)
from smt_models.definitions.progress import (
    ORDER,
    dominated,
    dominates,
    improvable_for,
    is_order,
    pareto_dominates,
    pareto_improvable,
)
from smt_models.definitions.valuations import (
    all_nice_cancelable,
    cancelable,
    monotone,
    nice_cancelable,
    non_degenerate,
    respects,
    standard,
    standing,
)
from smt_models.kernel.terms import (
    AGENT,
    ALLOCATION,
    GOOD,
    INT,
    PROFILE,
    REAL,
    SET,
    VALUATION,
    Refused,
    Sort,
    Term,
    everyone,
    number,
    variable,
)
from smt_models.language.entries import Computed, Erratum, Lemma, WitnessFailed, defined, family, lemma, register
from smt_models.language.formulas import (
    FALSE,
    TRUE,
    all_of,
    any_of,
    conjuncts,
    definition,
    distinct,
    exists,
    forall,
    ite,
    unfolded,
)
from smt_models.language.proof import Proof, Reason
from smt_models.language.proof.goals import opened
from smt_models.language.query import Moves
from smt_models.language.sets import EMPTY, HEADCOUNT, as_set, disjoint, place, pool, size, subset, union
from smt_models.language.variables import agents, bundles, goods, variables
