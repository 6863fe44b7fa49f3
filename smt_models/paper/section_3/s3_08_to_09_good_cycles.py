"""Good cycles (Definition 3.9) with their agents listed, which is how the block calculus can speak of them."""

from functools import partial

from smt_models.foundations.moves import numbered
from smt_models.kernel.terms import make
from smt_models.prelude import *

v, X, g = variable("v", PROFILE), variable("X", ALLOCATION), variable("g", GOOD)
(i,) = agents("i")


defined("3.8", "Edges that take away the target's bottom", champions_for_bottom, bottom_edge, are_tops)
defined("3.9", "Good g-cycles", is_good_cycle, is_cycle)


LENGTHS = (2, 3, 4)


@definition(PROFILE, ALLOCATION, GOOD)
def no_self_champion(v: Term, X: Term, g: Term) -> Term:
    return forall(i, ~champions(v, X, i, i, g))


def _listed(length: int) -> Term:
    c = agents(numbered("c", length))
    edges = list(zip(c, (*c[1:], c[0]), strict=True))
    present = [champions(v, X, a, b, g) & ~envies(v, X, a, X[b]) for a, b in edges]
    no_chord = [~champions(v, X, a, b, g) for a in c for b in c if (a, b) not in edges]
    return make("define", v, X, g, *c, all_of([distinct(*c), *present, *no_chord]), name=f"good_cycle{length}")


def _somewhere(listed: Term) -> Term:
    *parameters, _ = listed.args
    return make("define", v, X, g, exists(parameters[3:], listed(*parameters)), name=f"has_{listed.label}")


# GOOD_CYCLE[k](v, X, g, c1, ..., ck): c1 -g-> ... -g-> ck -g-> c1 is a good cycle.
GOOD_CYCLE = {length: _listed(length) for length in LENGTHS}
# HAS_GOOD_CYCLE[k](v, X, g): there is a good g-cycle of length k.
HAS_GOOD_CYCLE = {length: _somewhere(listed) for length, listed in GOOD_CYCLE.items()}


def _agrees(length: int, p: Proof) -> None:
    p.profile(), p.allocation(), p.goods("g")
    c, (C,), (succ,) = p.agents(numbered("c", length)), p.fix("C", GROUP), p.fix("succ", SUCCESSOR)
    follows = all_of(succ[a].eq(b) for a, b in zip(c, (*c[1:], c[0]), strict=True))
    p.assume(distinct(*c), forall(i, C[i].eq(any_of(i.eq(a) for a in c))), follows)
    ring = {"C": (True,) * length, "succ": (*range(1, length), 0), **{a.label: k for k, a in enumerate(c)}}
    p.example(agents=length, goods=1, v=(tie_free([1]),) * length, **ring)
    p.show(GOOD_CYCLE[length](v, X, g, *c).eq(is_good_cycle(v, X, g, C, succ)))
    p.have(all_of(C[a] for a in c))
    p.have(is_cycle(C, succ), is_cycle, is_cycle_set)
    p.qed(is_good_cycle)


for _length in LENGTHS:
    lemma(f"3.9/length-{_length}", f"good_cycle{_length} is Definition 3.9 for {_length} listed agents")(
        partial(_agrees, _length)
    )
