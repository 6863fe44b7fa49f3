"""The algebra of sets: either what a model says of some sets can be drawn as a Venn diagram, or a law forbids it."""

import random
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import count

from pysat.solvers import Minisat22

from smt_models.engines.tuning import MANY, SEVERAL
from smt_models.kernel.terms import GOOD, SET, Term
from smt_models.language.formulas import all_of
from smt_models.language.sets import as_set

_POINTS = SEVERAL * MANY  # stand for the goods that have no name
_BUILT = ("union", "minus", "empty")
Reasons = dict[int, tuple[Term, ...]]  # assumptions about one good, each with the formulas that say so


def is_relation(atom: Term) -> bool:
    return atom.op in ("subset", "disjoint", "=") and atom.args[0].sort == SET


@cache
def offenders(relation: Term) -> Term:
    """The set that is empty exactly if the relation holds."""
    S, T = relation.args
    return S - T if relation.op == "subset" else S - (S - T) if relation.op == "disjoint" else (S - T) + (T - S)


@cache
def _blocks(S: Term) -> tuple[Term, ...]:
    return tuple({block: None for part in S.args for block in _blocks(part)}) if S.op in _BUILT else (S,)


def mask_of(S: Term, masks: Mapping[Term, int]) -> int:
    """A set as bits, from those of its blocks."""
    if S.op == "union":
        return mask_of(S.args[0], masks) | mask_of(S.args[1], masks)
    if S.op == "minus":
        return mask_of(S.args[0], masks) & ~mask_of(S.args[1], masks)
    return masks.get(S, 0)


def _law(reasons: Iterable[Term], conclusion: Term | None = None) -> Term:
    given = list(dict.fromkeys(reasons))
    if conclusion is None:
        last = given.pop()
        conclusion = last.args[0] if last.op == "not" else ~last
    return (all_of(given) if len(given) > 1 else given[0]) >> conclusion if given else conclusion


class Venn:
    """A SAT solver for the sets that one good belongs to. It serves all the models of one search."""

    def __init__(self) -> None:
        self._solver, self._numbers = Minisat22(), count(1)
        self._inside: dict[Term, int] = {}
        self.decided: dict[Term, None] = {}  # memberships that a law rests on, so that each model must settle them

    def inside(self, S: Term) -> int:
        if S not in self._inside:
            parts = [self.inside(part) for part in S.args] if S.op in _BUILT else []
            x = self._inside[S] = next(self._numbers)
            if parts:  # a difference is the complement of a union
                whole, a, b = (x, *parts) if S.op == "union" else (-x, -parts[0], parts[1])
                self._solver.append_formula([[-whole, a, b], [whole, -a], [whole, -b]])
            else:
                self._solver.append_formula([[-x]] if S.op == "empty" else [[x, -x]])
        return self._inside[S]

    def forbidden(self, reasons: Reasons) -> list[int] | None:
        """Those of the assumptions that no good can meet, if any."""
        return None if self._solver.solve(list(reasons)) else [x for x in reasons if x in self._solver.get_core()]

    def last_good(self) -> set[int]:
        """The literals of the good that `forbidden` last found."""
        return set(self._solver.get_model())


class Diagram:
    """One model's sets. `classes` tells which sets and goods are equal there, and `literals` what else holds."""

    def __init__(self, venn: Venn, literals: Mapping[Term, bool], classes: Mapping[Term, object]) -> None:
        self._venn, self._literals, self._classes = venn, literals, classes
        self._goods = [g for g in classes if g.sort == GOOD]
        sets = [S for S in classes if S.sort == SET]
        self._blocks = [S for S in sets if S.op not in (*_BUILT, "single")]
        self._relations = [atom for atom, holds in literals.items() if holds and is_relation(atom)]
        first: dict[object, Term] = {}
        for S in (*self._blocks, *sets):
            if (other := first.setdefault(classes[S], S)) is not S and other in self._blocks:
                self._relations.append(S.eq(other))
        self._of_all: Reasons = {-venn.inside(offenders(each)): (each,) for each in reversed(self._relations)}
        self._named: dict[Term, tuple[Reasons, Reasons]] = {}  # what is said of a good, and what was chosen for it
        self.masks: dict[Term, int] = {}

    def laws_broken(self, compared: Sequence[Term]) -> list[Term]:
        """If there is none, `masks` has the blocks. Those of the `compared` sets that are equal must be one class."""
        if laws := self._place_named_goods():
            return laws
        self._place_other_goods()
        for atom, holds in self._literals.items():
            if not holds and is_relation(atom):
                laws += self._forced(atom)
        alike: dict[int, dict[object, Term]] = defaultdict(dict)
        for S in compared:
            alike[mask_of(S, self.masks)].setdefault(self._classes[S], S)
        for group in alike.values():
            different: list[Term] = []
            for S in group.values():
                found = next(filter(None, (self._forced(S.eq(T)) for T in different)), [])
                laws += found
                different += [] if found else [S]
        return laws

    def _place_named_goods(self) -> list[Term]:
        venn, laws, bits = self._venn, [], dict[object, int]()
        for S in self._blocks:
            venn.inside(S)
            self.masks[S] = 0
        for g in self._goods:
            is_new = self._classes[g] not in bits
            bit = self.masks[as_set(g)] = bits.setdefault(self._classes[g], 1 << (_POINTS + len(bits)))
            if not is_new:
                continue
            said = self._of_all | self._said_of(g)
            if core := venn.forbidden(said):
                laws.append(_law(reason for x in core for reason in said[x]))
                continue
            good, chosen = venn.last_good(), Reasons()
            for S in self._blocks:
                holds = venn.inside(S) in good
                self.masks[S] |= bit * holds
                chosen[venn.inside(S) if holds else -venn.inside(S)] = (S[g] if holds else ~S[g],)
            self._named[g] = said, chosen
        return laws

    def _said_of(self, g: Term) -> Reasons:
        inside, same = self._venn.inside, {h: () if h is g else (h.eq(g),) for h in self._same_good(g)}
        said: Reasons = {inside(as_set(h)): same[h] for h in same}
        said |= {-inside(as_set(h)): (h.ne(g),) for h in self._goods if h not in same}
        for atom, holds in self._literals.items():
            if atom.op == "at" and atom.args[0].sort == SET and atom.args[1] in same:
                x = inside(atom.args[0])
                said.setdefault(x if holds else -x, (*same[atom.args[1]], atom if holds else ~atom))
        return said

    def _same_good(self, g: Term) -> list[Term]:
        return [h for h in self._goods if self._classes[h] == self._classes[g]]

    def _place_other_goods(self) -> None:
        """At random, with repairs, so that sets rarely overlap or coincide otherwise than the relations demand."""
        rng, masks = random.Random(0), self.masks
        sparse = (1 << _POINTS // 2) - 1
        for S in self._blocks:
            masks[S] |= rng.getrandbits(_POINTS) & ~(sparse & (rng.getrandbits(_POINTS) | rng.getrandbits(_POINTS)))
        empties = [offenders(relation) for relation in self._relations]
        for S in empties * 5:
            if wrong := mask_of(S, masks):
                for block in rng.sample(_blocks(S), len(_blocks(S))):
                    if block.op != "single" and block in masks:
                        masks[block] ^= wrong
                        still = mask_of(S, masks)
                        masks[block] ^= still
                        wrong = still
        wrong = 0
        for S in empties:
            wrong |= mask_of(S, masks)
        for S in self._blocks:
            masks[S] &= ~wrong

    def _forced(self, relation: Term) -> list[Term]:
        """The law by which the relation holds in this diagram, if it does."""
        venn, S = self._venn, offenders(relation)
        if mask_of(S, self.masks):
            return []
        offends: Reasons = {venn.inside(S): ()}
        unnamed = self._of_all | {-venn.inside(as_set(g)): () for g in self._goods} | offends
        if (core := venn.forbidden(unnamed)) is None:
            return []
        reasons = [reason for x in core for reason in unnamed[x]]
        for g, (said, chosen) in self._named.items():
            if any(-venn.inside(as_set(h)) in core for h in self._same_good(g)):
                given = said | offends
                if (needed := venn.forbidden(given)) is None:
                    given |= {x: why for x, why in chosen.items() if x not in said}
                    needed = venn.forbidden(given) or []
                    guessed = (why[0] for x, why in chosen.items() if x in needed and x not in said)
                    venn.decided.update((each.args[0] if each.op == "not" else each, None) for each in guessed)
                reasons += (reason for x in needed for reason in given[x])
                reasons += (h.eq(g) for h in self._same_good(g) if h is not g)
        return [_law(reasons, relation)]
