"""The argument of Lemma 4.2: walk back along the edges of a graph without a rainbow, in a new colour each time.

It is written once, for the graph on all agents and for that of the n-3 proof, which leaves one out.
"""

from dataclasses import dataclass

from smt_models.foundations.orbits import within
from smt_models.kernel.terms import instance
from smt_models.paper.section_4.s4_02_labels import LABELS
from smt_models.prelude import *

GRAPH: Sort = (GOOD, (AGENT, GROUP))

i, j, k, y, source, last = agents("i j k y source last")
new, M = variable("new", LABELS), variable("M", GROUP)


@definition(GRAPH, LABELS, GROUP, AGENT)
def hangs_from(E: Term, label: Term, D: Term, root: Term) -> Term:
    """Each member of D has an edge, in the colour of her label, from D or from the root, who is not in D."""
    return ~D[root] & forall(j, D[j] >> exists(i, (D[i] | i.eq(root)) & E[label[j]][i][j]))


@dataclass(frozen=True)
class Walk:
    """The steps in the graph E with the colours U. The definitions and lemmas take the agents `left_out` too."""

    p: Proof
    E: Term
    U: Term
    left_out: tuple[Term, ...]
    entered: Term  # an edge of each colour enters each agent
    labels: Term  # all agents but the root have different colours as labels
    labels_exist: Lemma
    assign: Lemma
    step: Lemma

    def _edge_into(self, agent: Term, colour: Term, name: Term) -> None:
        rule = opened(self.p, self.entered(self.E, self.U, *self.left_out))[0]
        self.p.obtain(self.p.apply(rule, colour, agent, by=[self.labels]), name)

    def _step(self, label: Term, D: Term, root: Term, spare: Term, origin: Term) -> Term:
        """The root takes the label of `spare`. Her edge comes from a new agent, so there are labels with that root."""
        return self.p.apply(self.step, self.E, self.U, *self.left_out, label, D, root, spare, origin).args[1]

    def _hang(self, name: str, members: Term, label: Term, root: Term, *rules: Term) -> Term:
        """Name the group of the y with `members`, and show that it hangs from the root. `rules` give their edges."""
        p, D = self.p, self.p.function(name, y, members)
        outside, entered = unfolded(hangs_from(self.E, label, D, root)).args
        with p.proving(forall(y, instance(entered, (y,))), keep=False) as each:
            p.qed(*(p.instance(rule, y) for rule in rules))
        p.have(hangs_from(self.E, label, D, root), each, p.have(outside), hangs_from, only=True)
        return D

    def meet_everyone(self, label: Term, D: Term, root: Term) -> tuple[Term, Term]:
        """Walk back from the root of D, through the group M of all others, to `last`. D keeps its labels in `new`.

        The rules that give the edges into D and into M are returned.
        """
        p, E, further = self.p, self.E, variable("further", LABELS)

        def path(M: Term, new: Term, last: Term) -> Term:
            beside = all_of([~D[last], ~M[last], *(~M[w] & last.ne(w) for w in self.left_out)])
            kept = forall(y, D[y] >> (~M[y] & new[y].eq(label[y]))) & (M[root] | root.eq(last))
            return self.labels(self.U, new, *self.left_out, last) & hangs_from(E, new, M, last) & beside & kept

        is_path = exists([new, last], path(M, new, last))
        outside, into_D = opened(p, hangs_from(E, label, D, root))
        p.use(outside)
        with p.proving(exists(M, is_path)):
            p.qed(p.have(path(self._hang("nobody", FALSE, label, root), label, root)), only=True)
        longest = p.extremal(M, is_path, lambda one, other: within(other, one) & ~within(one, other), [within])
        p.obtain(is_path)
        _, into_M = opened(p, hangs_from(E, new, M, last))
        # A colour that is left over would make the path longer.
        with p.proving(forall(k, all_of([~M[k], ~D[k], *map(k.ne, (last, *self.left_out))]) >> FALSE)):
            self._edge_into(last, new[k], source)
            whole = self._hang("whole", M[y] | D[y], new, last, into_D, into_M)
            p.obtain(self._step(new, whole, last, k, source), further)
            more = self._hang("more", M[y] | y.eq(last), further, source, into_M)
            longer = p.have(path(more, further, source) & within(M, more) & ~within(more, M), within)
            p.qed(longer, p.instance(longest, more), only=True)
        return into_D, into_M

    def same_source(self, c: Term, a: Term, d: Term, z: Term, b: Term) -> None:
        """Show that a is z, where an edge of colour c leads from a to b, and one of colour d from z to b."""
        p, U, before = self.p, self.U, variable("before", AGENT)
        one, two, three, four, five = variables("label1 label2 label3 label4 label5", LABELS)
        with p.proving(a.ne(z) >> FALSE):
            p.have(a.ne(b) & z.ne(b), *(p.apply("4.2/rainbow/loop", g=colour, j=b) for colour in (c, d)))
            p.obtain(p.apply(self.labels_exist, U, *self.left_out, a), one)
            p.obtain(p.apply(self.assign, U, one, *self.left_out, a, b, c), two)
            p.obtain(p.apply(self.assign, U, two, *self.left_out, a, z, d), three)
            # Walk back along c from b to a, along d from a, and on through everyone else.
            self._edge_into(a, d, before)
            p.obtain(self._step(three, self._hang("first", y.eq(b), three, a), a, z, before), four)
            _, into_M = self.meet_everyone(four, self._hang("pair", y.eq(a) | y.eq(b), four, before), before)
            # The edge of colour c into the last agent comes from b, and closes a ring. That from z would cut it short.
            self._edge_into(last, c, source)
            p.obtain(self._step(new, self._hang("rest", M[y] | y.eq(a), new, last, into_M), last, b, source), five)
            p.have(source.eq(b))
            self._step(five, self._hang("turned", M[y] | y.eq(last), five, source, into_M), source, a, z)
