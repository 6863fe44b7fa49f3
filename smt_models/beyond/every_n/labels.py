"""The only counting in the proof: n - 2 goods give all agents but two a good of their own, as in Lemma 4.2."""

from smt_models.paper.section_4.s4_02_labels import LABELS, labels_before, labels_reach, someone_is_placed
from smt_models.prelude import *

x, y = agents("x y")
label, new = variables("label new", LABELS)


@definition(SET, LABELS, AGENT, AGENT)
def labels_but_two(U: Term, label: Term, w: Term, root: Term) -> Term:
    """The agents other than w and the root have different goods of U as their labels."""
    different = forall([x, y], (x.ne(w) & x.ne(root) & y.ne(w) & y.ne(root) & label[x].eq(label[y])) >> x.eq(y))
    return forall(x, (x.ne(w) & x.ne(root)) >> U[label[x]]) & different


@lemma("n-minus-3/labels/exist", "With n - 2 goods, all agents but two given ones can have different labels")
def exist(p: Proof) -> None:
    (U,), (w, root) = p.bundles("U"), p.agents("w root")
    p.assume(size(U) >= HEADCOUNT - 2, root.ne(w))
    p.show(exists(new, labels_but_two(U, new, w, root)))
    a, b = agents("a b")
    p.have(HEADCOUNT >= 2, p.have(place(w).ne(place(root))))
    p.obtain(p.apply(someone_is_placed, HEADCOUNT - 1), a)
    p.obtain(p.apply(someone_is_placed, HEADCOUNT), b)
    p.obtain(p.apply(labels_reach, k=a))
    last_two = p.have(labels_but_two(U, label, a, b) & a.ne(b), labels_before, labels_but_two)
    # The last two take over the labels of w and the root, in whichever way those have one.
    crossed = a.eq(root) | b.eq(w)
    donor = ite(x.eq(a), ite(crossed, root, w), ite(x.eq(b), ite(crossed, w, root), x))
    p.function("new", x, label[donor])
    known = [forall(x, new[x].eq(label[donor])), last_two, root.ne(w)]
    p.qed(p.have(labels_but_two(U, new, w, root), labels_but_two, *known, only=True), only=True)


@lemma("n-minus-3/labels/assign", "An agent can be given any label, at the cost of whoever had it")
def assign(p: Proof) -> None:
    (U,), (label,), (w, root, k), (h,) = p.bundles("U"), p.fix("label", LABELS), p.agents("w root k"), p.goods("h")
    p.assume(labels_but_two(U, label, w, root), U[h])
    others_keep = forall(x, (x.ne(k) & label[x].ne(h)) >> new[x].eq(label[x]))
    p.show(exists(new, labels_but_two(U, new, w, root) & new[k].eq(h) & others_keep))
    p.function("new", x, ite(x.eq(k), h, ite(label[x].eq(h) & k.ne(w) & k.ne(root), label[k], label[x])))
    p.exhibit(new, by=[labels_but_two])


@lemma("n-minus-3/labels/move-root", "Any agent but w can become the root, by passing her label to the old one")
def move_root(p: Proof) -> None:
    (U,), (label,), (w, root, k) = p.bundles("U"), p.fix("label", LABELS), p.agents("w root k")
    p.assume(labels_but_two(U, label, w, root), k.ne(w))
    others_keep = forall(x, x.ne(root) >> new[x].eq(label[x]))
    p.show(exists(new, labels_but_two(U, new, w, k) & new[root].eq(label[k]) & others_keep))
    p.exhibit(p.function("new", x, ite(x.eq(root), label[k], label[x])), by=[labels_but_two])
