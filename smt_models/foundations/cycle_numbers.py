"""The agents of a cycle can be numbered along it, so that a stretch of the cycle is a range of numbers."""

from smt_models.prelude import *

x, y = agents("x y")
pos = variable("pos", ORDER)


@definition(GROUP, SUCCESSOR, ORDER, AGENT, AGENT)
def counts_down(D: Term, succ: Term, pos: Term, start: Term, end: Term) -> Term:
    """The group D is a path along `succ`. Its numbers fall by one with each step, down to 1 at its end."""
    between = forall(x, D[x] >> ((pos[x] >= 1) & (pos[x] <= pos[start])))
    falls = forall([x, y], (D[x] & x.ne(end) & succ[x].eq(y)) >> (D[y] & pos[x].eq(pos[y] + 1)))
    different = forall([x, y], (D[x] & D[y] & pos[x].eq(pos[y])) >> x.eq(y))
    return D[start] & D[end] & pos[end].eq(1) & between & falls & different


@lemma("foundations/cycle/numbers", "A cycle can be numbered downwards, so that a given agent has the number 1")
def number_cycle(p: Proof) -> None:
    (C,), (succ,), (e,) = p.fix("C", GROUP), p.fix("succ", SUCCESSOR), p.agents("e")
    p.assume(is_cycle(C, succ), C[e])
    p.show(exists(pos, counts_down(C, succ, pos, succ[e], e)))
    D, (end,) = variable("D", GROUP), agents("end")

    def inside(small: Term, large: Term) -> Term:
        return forall(x, small[x] >> large[x])

    def path(D: Term) -> Term:
        return inside(D, C) & exists([pos, end], counts_down(D, succ, pos, succ[e], end))

    _, all_round = p.unfold(is_cycle(C, succ))
    _, stays, _ = p.unfold(is_cycle_set(C, succ))
    with p.proving(exists(D, path(D))):
        one, ones = p.function("one", x, x.eq(succ[e])), p.function("ones", x, number(1, INT))
        known = [forall(x, one[x].eq(x.eq(succ[e]))), forall(x, ones[x].eq(1)), p.apply(stays, e)]
        first = p.have(counts_down(one, succ, ones, succ[e], succ[e]), counts_down, *known, only=True)
        p.qed(p.have(path(one), first, *known, only=True), only=True)
    longest = p.extremal(D, path(D), lambda a, b: inside(b, a) & ~inside(a, b))
    numbered = p.obtain(path(D).args[1])
    *ends, between, falls, different = p.unfold(numbered)
    with p.proving(~D[succ[end]] >> FALSE) as closed:
        joins, shifted = D[x] | x.eq(succ[end]), ite(D[x], pos[x] + 1, number(1, INT))
        more, new = p.function("more", x, joins), p.function("new", x, shifted)
        meaning = [forall(x, more[x].eq(joins)), forall(x, new[x].eq(shifted))]
        longer = counts_down(more, succ, new, succ[e], succ[end])
        with p.proving(unfolded(longer).args[0].args[1]) as still_falls:
            here = [p.instance(rule, z) for rule in (*meaning, between) for z in (x, y)]
            p.qed(
                *here, p.instance(falls, x, y), *ends, ~D[succ[end]], more[x], x.ne(succ[end]), succ[x].eq(y), only=True
            )
        p.have(longer, counts_down, still_falls, *meaning, *ends, between, different, ~D[succ[end]], only=True)
        known = [meaning[0], inside(D, C), D[end], ~D[succ[end]], p.instance(stays, end)]
        grown = p.have(path(more) & inside(D, more) & ~inside(more, D), longer, *known, only=True)
        p.qed(p.instance(longest, more), grown, only=True)
    spread = p.instance(all_round, D)
    with p.proving(spread.args[0].args[1]) as spreads:
        (i,) = spreads.args[:-1]
        p.qed(closed, D[i], p.instance(falls, i, succ[i]), only=True)
    whole = p.have(inside(C, D), spread, spreads, D[end], inside(D, C), only=True)
    last = p.have(end.eq(e), whole, C[e], p.instance(falls, e, succ[e]), p.instance(between, e), only=True)
    p.qed(
        p.have(counts_down(C, succ, pos, succ[e], e), counts_down, numbered, whole, inside(D, C), last, only=True),
        only=True,
    )
