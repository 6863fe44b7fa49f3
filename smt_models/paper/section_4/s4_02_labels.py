"""Counting without numbers: n - 1 goods are enough to give each agent but one, the root, a label of her own."""

from smt_models.foundations.counting import size_without
from smt_models.prelude import *

LABELS: Sort = (AGENT, GOOD)

i, j, root = agents("i j root")
label, new = variables("label new", LABELS)


@definition(SET, LABELS, AGENT)
def labels_all_but(U: Term, label: Term, root: Term) -> Term:
    """The agents other than the root have different goods of U as their labels."""
    different = forall([i, j], (i.ne(root) & j.ne(root) & label[i].eq(label[j])) >> i.eq(j))
    return forall(i, i.ne(root) >> U[label[i]]) & different


@definition(SET, LABELS, AGENT, SET)
def labels_before(U: Term, label: Term, a: Term, rest: Term) -> Term:
    """The agents before a have different goods of U as their labels, and `rest` is what they leave."""
    early, both_early = place(i) < place(a), (place(i) < place(a)) & (place(j) < place(a))
    different = forall([i, j], (both_early & label[i].eq(label[j])) >> i.eq(j))
    left = subset(rest, U) & size(rest).eq(size(U) - place(a) + 1)
    return forall(i, early >> (U[label[i]] & ~rest[label[i]])) & different & left


@lemma("4.2/labels/next", "While goods remain, the next agent can be labelled")
def label_next(p: Proof) -> None:
    (U, rest), (label,), (a, b) = p.bundles("U rest"), p.fix("label", LABELS), p.agents("a b")
    p.assume(labels_before(U, label, a, rest), place(b).eq(place(a) + 1), size(U) >= place(a))
    (less,), (g,) = bundles("less"), goods("g")
    p.example(agents=2, goods=1, U=1, rest=1, label=(0, 0), a=0, b=1)
    p.show(exists([new, less], labels_before(U, new, b, less)))
    p.have(rest.ne(EMPTY), labels_before)
    p.obtain(exists(g, rest[g]))
    p.apply(size_without, S=rest)
    p.function("new", i, ite(i.eq(a), g, label[i]))
    p.exhibit(new, rest - g, by=[labels_before])


@lemma("4.2/labels/place", "Each place from 1 to n is some agent's")
def someone_is_placed(p: Proof) -> None:
    (k,), (a,) = p.fix("k", INT), agents("a")
    p.assume(k >= 1, k <= HEADCOUNT)
    p.show(exists(a, place(a).eq(k)))


@lemma("4.2/labels/before", "With enough goods, the agents before a given one can have different labels")
def labels_reach(p: Proof) -> None:
    (U,), (k,) = p.bundles("U"), p.agents("k")
    p.assume(size(U) >= place(k) - 1)
    (a, b), (rest,) = agents("a b"), bundles("rest")
    reached = {x: exists([label, rest], labels_before(U, label, x, rest)) for x in (a, b, k)}
    p.show(reached[k])
    with p.proving(~reached[k] >> FALSE):
        p.extremal(b, ~reached[b] & (place(b) <= place(k)), lambda x, y: place(x) < place(y))
        with p.proving(place(b).eq(1) >> FALSE):
            p.obtain(exists(new, TRUE))
            p.have(labels_before(U, new, b, U), labels_before, place(b).eq(1), only=True)
        p.obtain(p.apply(someone_is_placed, place(b) - 1), a)
        p.obtain(reached[a])
        p.apply(label_next)


@lemma("4.2/labels/exist", "With n - 1 goods, all agents but one can have different labels")
def labels_exist(p: Proof) -> None:
    (U,) = p.bundles("U")
    p.assume(size(U) >= HEADCOUNT - 1)
    p.show(exists([label, root], labels_all_but(U, label, root)))
    p.obtain(p.have(exists(root, place(root).eq(HEADCOUNT)), only=True))
    p.obtain(p.apply(labels_reach, k=root))
    p.exhibit(label, root, by=[labels_before, labels_all_but])


@lemma("4.2/labels/move-root", "Any agent can become the root, by passing her label to the old one")
def move_root(p: Proof) -> None:
    (U,), (label,), (root, k) = p.bundles("U"), p.fix("label", LABELS), p.agents("root k")
    p.assume(labels_all_but(U, label, root))
    others_keep = forall(i, i.ne(root) >> new[i].eq(label[i]))
    p.show(exists(new, labels_all_but(U, new, k) & new[root].eq(label[k]) & others_keep))
    p.exhibit(p.function("new", i, ite(i.eq(root), label[k], label[i])), by=[labels_all_but])


@lemma("4.2/labels/assign", "An agent can be given any label, at the cost of whoever had it")
def assign_label(p: Proof) -> None:
    (U,), (label,), (root, k), (g,) = p.bundles("U"), p.fix("label", LABELS), p.agents("root k"), p.goods("g")
    p.assume(labels_all_but(U, label, root), k.ne(root), U[g])
    others_keep = forall(i, (i.ne(k) & label[i].ne(g)) >> new[i].eq(label[i]))
    p.show(exists(new, labels_all_but(U, new, root) & new[k].eq(g) & others_keep))
    p.function("new", i, ite(i.eq(k), g, ite(label[i].eq(g), label[k], label[i])))
    p.exhibit(new, by=[labels_all_but])


@lemma("4.2/labels/any-root", "With n - 1 goods, all agents but a given one can have different labels")
def labels_for_root(p: Proof) -> None:
    (U,), (k,) = p.bundles("U"), p.agents("k")
    p.assume(size(U) >= HEADCOUNT - 1)
    p.show(exists(label, labels_all_but(U, label, k)))
    p.obtain(p.apply(labels_exist))
    p.apply(move_root)
