"""A group in which everyone has a predecessor contains a cycle."""

from smt_models.prelude import *

i, j, k = agents("i j k")
C, part = variables("C part", GROUP)
succ = variable("succ", SUCCESSOR)


@definition(GROUP, GROUP)
def within(part: Term, C: Term) -> Term:
    return forall(i, part[i] >> C[i])


@definition(GROUP, SUCCESSOR)
def closed(C: Term, f: Term) -> Term:
    """C is not empty, and f never leaves it."""
    return exists(i, C[i]) & forall(i, C[i] >> C[f[i]])


def _least(C: Term, f: Term) -> Term:
    return forall(part, (closed(part, f) & within(part, C)) >> within(C, part))


@lemma("foundations/orbit", "A closed group contains a least one, which the function maps onto itself")
def orbit(p: Proof) -> None:
    (G,), (f,) = p.fix("G", GROUP), p.fix("f", SUCCESSOR)
    back = variable("back", SUCCESSOR)
    p.assume(closed(G, f))
    onto = forall(i, C[i] >> (C[back[i]] & f[back[i]].eq(i)))
    p.show(exists([C, back], within(C, G) & closed(C, f) & _least(C, f) & onto))
    p.have(within(G, G), within, only=True)
    p.extremal(C, within(C, G) & closed(C, f), lambda a, b: within(a, b) & ~within(b, a), [within])
    with p.proving(_least(C, f)):
        p.have(within(part, G), within, within(part, C), within(C, G), only=True)
    missed = C[k] & forall(j, C[j] >> f[j].ne(k))
    with p.proving(forall(k, missed >> FALSE)) as none_missed:
        rest = p.function("rest", j, C[j] & j.ne(k))
        known = [forall(j, rest[j].eq(C[j] & j.ne(k))), missed]
        stays = p.have(forall(j, C[j] >> rest[f[j]]), *known, closed, closed(C, f), only=True)
        p.have(within(rest, C) & ~within(C, rest), *known, within, only=True)
        p.have(closed(rest, f), p.apply(stays, k), stays, closed, *known, only=True)
    p.choose(back, p.have(forall(i, exists(j, C[i] >> (C[j] & f[j].eq(i)))), none_missed, only=True))
    p.exhibit(C, back)


@lemma("foundations/cycle", "A group that is closed under predecessors contains a cycle")
def cycle_within(p: Proof) -> None:
    (G,), (pred,) = p.fix("G", GROUP), p.fix("pred", SUCCESSOR)
    p.assume(closed(G, pred))
    inverse = forall(i, C[i] >> pred[succ[i]].eq(i))
    steps_back = forall(i, C[i] >> (C[pred[i]] & succ[pred[i]].eq(i)))
    p.show(exists([C, succ], within(C, G) & is_cycle(C, succ) & exists(i, C[i]) & steps_back & inverse))
    (outer,), back = variables("outer", GROUP), variable("back", SUCCESSOR)
    # The first orbit gives `pred` an inverse; the second is an orbit of that inverse.
    *_, undoes = p.obtain(p.apply(orbit, f=pred), outer, succ).args
    p.have(closed(outer, succ), closed, closed(outer, pred), undoes, only=True)
    *_, onto = p.obtain(p.apply(orbit, G=outer, f=succ), C, back).args
    inside = [within, within(C, outer), within(outer, G)]
    p.have(within(C, G) & inverse, *inside, undoes, only=True)
    p.have(is_cycle_set(C, succ), is_cycle_set, closed, closed(C, succ), inverse, only=True)
    _, cycle_stays = p.unfold(closed(C, succ))
    with p.proving(steps_back):
        p.qed(p.apply(onto, i), p.apply(inverse, back[i]), only=True)
    spreads = exists(i, C[i] & part[i]) & forall(i, (C[i] & part[i]) >> part[succ[i]])
    with p.proving(forall(part, spreads >> forall(i, C[i] >> part[i]))) as all_round:
        both = p.function("both", i, C[i] & part[i])
        meaning = forall(i, both[i].eq(C[i] & part[i]))
        p.obtain(spreads.args[0], k)
        inhabited = p.have(exists(i, both[i]), p.instance(meaning, k), C[k], part[k], only=True)
        with p.proving(forall(i, both[i] >> both[succ[i]])) as stays:
            here = [p.instance(meaning, i), p.instance(meaning, succ[i]), p.instance(spreads.args[1], i)]
            p.qed(*here, p.instance(cycle_stays, i), both[i], only=True)
        p.have(closed(both, succ) & within(both, C), closed, within, meaning, inhabited, stays, only=True)
        p.qed(p.have(within(C, both)), within, meaning, only=True)
    p.have(is_cycle(C, succ), is_cycle, is_cycle_set(C, succ), all_round, only=True)
    p.exhibit(C, succ)
