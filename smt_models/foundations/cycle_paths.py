"""Facts about cycles of any length and the paths along them. No goods appear here."""

from smt_models.prelude import *

x, y = agents("x y")
C, succ = variable("C", GROUP), variable("succ", SUCCESSOR)


def _cycle(p: Proof) -> None:
    p.fix("C", GROUP), p.fix("succ", SUCCESSOR)
    p.assume(is_cycle(C, succ))


def _all_round(p: Proof, name: str, holds: Term) -> Term:
    """Induction round the cycle, for what `holds` of x. The result still has its premises."""
    _, induction = p.unfold(is_cycle(C, succ))
    return p.instance(induction, p.function(name, x, holds))


def _along_path(p: Proof, name: str, holds: Term, path: Term) -> Term:
    """Induction along a known `path`, for what `holds` of x. The result still has its premises."""
    (induction,) = p.unfold(path)
    return p.instance(induction, p.function(name, x, holds))


@lemma("foundations/cycle/predecessor", "Each agent on a cycle has a predecessor")
def predecessor(p: Proof) -> None:
    _cycle(p)
    (j,), (i,) = p.agents("j"), agents("i")
    p.assume(C[j])
    p.show(exists(i, C[i] & succ[i].eq(j)))
    _all_round(p, "entered", exists(y, C[y] & succ[y].eq(x)))
    p.have(C[succ[j]], is_cycle_set)


@lemma("foundations/cycle/pair", "Two agents make a cycle")
def pair(p: Proof) -> None:
    i, j = p.agents("i j")
    members = forall(x, C[x].eq(x.eq(i) | x.eq(j)))
    p.show(exists([C, succ], is_cycle(C, succ) & members & C[i] & C[j] & succ[i].eq(j) & succ[j].eq(i)))
    p.function("C", x, x.eq(i) | x.eq(j))
    p.function("succ", x, ite(x.eq(i), j, i))
    p.have(C[i] & C[j] & succ[i].eq(j) & succ[j].eq(i))
    p.have(is_cycle_set(C, succ), is_cycle_set)
    p.have(is_cycle(C, succ), is_cycle)
    p.exhibit(C, succ)


@lemma("foundations/path/forward", "A path holds its start, and the successor of each agent but its end")
def path_forward(p: Proof) -> None:
    p.fix("succ", SUCCESSOR)
    j, i = p.agents("j i")
    step = forall(x, (on_path(succ, j, x, i) & x.ne(i)) >> on_path(succ, j, succ[x], i))
    p.show(on_path(succ, j, j, i) & step)
    p.qed(on_path)


@lemma("foundations/path/backward", "Each agent on a path, but its start, follows one who is not its end")
def path_backward(p: Proof) -> None:
    p.fix("succ", SUCCESSOR)
    j, k, i = p.agents("j k i")
    p.assume(on_path(succ, j, k, i), k.ne(j))
    p.show(exists(x, on_path(succ, j, x, i) & x.ne(i) & succ[x].eq(k)))
    p.apply(path_forward)
    _along_path(p, "others", on_path(succ, j, x, i) & x.ne(k), on_path(succ, j, k, i))


@lemma("foundations/path/end", "A path between agents of a cycle stays on it, and reaches its end")
def path_end(p: Proof) -> None:
    _cycle(p)
    j, i = p.agents("j i")
    p.assume(C[j], C[i])
    inside = forall(x, on_path(succ, j, x, i) >> C[x])
    p.show(on_path(succ, j, i, i) & inside)
    p.apply(path_forward)
    _all_round(p, "reached", on_path(succ, j, x, i))
    p.have(on_path(succ, j, i, i))
    with p.proving(inside):
        p.instance(p.unfold(on_path(succ, j, x, i))[0], C)
        p.qed(is_cycle_set)


def further(succ: Term, k: Term, a: Term, b: Term) -> Term:
    """Starting from k, a comes strictly later than b: the path to a properly contains the path to b."""
    return forall(x, on_path(succ, k, x, b) >> on_path(succ, k, x, a)) & ~forall(
        x, on_path(succ, k, x, a) >> on_path(succ, k, x, b)
    )


@lemma("foundations/path/further", "If the path from b's successor to a misses k, then from k, a comes after b")
def path_further(p: Proof) -> None:
    _cycle(p)
    k, a, b = p.agents("k a b")
    p.assume(C[k], C[a], C[b], ~on_path(succ, succ[b], k, a))
    p.show(further(succ, k, a, b))
    p.have(is_cycle_set(C, succ), is_cycle)
    _, closed, one_to_one = p.unfold(is_cycle_set(C, succ))
    ends, inside = p.apply(path_end, j=succ[b], i=a).args

    def before(x: Term) -> Term:
        return C[x] & on_path(succ, k, x, a) & ~on_path(succ, succ[b], x, a)

    _, step = p.apply(path_forward, j=k, i=a).args
    with p.proving(forall(y, (before(y) & y.ne(b)) >> before(succ[y]))):
        entered = p.instance(path_backward, j=succ[b], k=succ[y], i=a)
        p.qed(before(y), y.ne(b), C[b], entered, ends, inside, p.instance(step, y), closed, one_to_one, only=True)
    with p.proving(forall(y, on_path(succ, k, y, b) >> before(y))) as all_before:
        _along_path(p, "early", before(x), on_path(succ, k, y, b))
    reaches, _ = p.apply(path_end, j=k, i=a).args
    p.qed(all_before, ends, reaches, only=True)
