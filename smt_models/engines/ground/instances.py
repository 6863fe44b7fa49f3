"""Name witnesses and add instances, the cheapest first, until the facts and the denied goal contradict each other.

Each term has a cost, which tells how far it lies from the statement. An instance that is false in the situation at
hand is free. Any other is priced by the costs of its values and by the new terms that it would bring in.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import permutations, product
from typing import Any, Literal, NamedTuple

from smt_models.engines.budget import Budget, Exhausted
from smt_models.engines.ground.evaluation import NEVER, Doubt, Env, Evaluator
from smt_models.engines.ground.situations import Ground, Situation
from smt_models.engines.ground.venn import is_relation, offenders
from smt_models.engines.tuning import FEW, MANY, NEW_NAME, NEW_VALUE, SEVERAL, SHARE, SOME
from smt_models.kernel.terms import AGENT, BOOL, GOOD, INT, REAL, SET, VALUATION, Sort, Term, instance, variable
from smt_models.language.formulas import FALSE, TRUE, needs, subterms
from smt_models.language.quantifiers import QUANTIFIERS, Names
from smt_models.language.sets import EMPTY, as_set

_ASIDE = 2 * NEW_VALUE + 1  # the further cost of what is out of focus: more than that of a new set and its value
_MOST_SETS = (0, FEW * MANY, MANY, SOME, SEVERAL)  # at hand, by the number of a formula's variables that are sets


@dataclass(frozen=True)
class Rule:
    """A result that may be cited, or with no ID a formula of the situation.

    Unless it is `hopeful`, the situation must satisfy its hypotheses already.
    """

    id: str
    statement: Term
    hopeful: bool = False
    combines: bool = False  # whether it is tried on new combinations of the sets at hand
    rationed: bool = False  # it has few instances, each dearer than the last, whose terms then cost nothing
    when: Term = TRUE  # a further condition on the variables, which the situation must satisfy
    surcharge: int = 0  # on the price of each instance
    doubt: int = NEVER - 1  # the most that an instance may have
    counted: int = 0  # the most doubt that goes into the price, if not the usual


@dataclass(frozen=True)
class Addition:
    """`source` is a fact, a call to unfold, a formula that gets a witness or an instance, or a set that gets a good."""

    kind: Literal["fact", "call", "witness", "instance", "good"]
    source: Term
    values: tuple[Term, ...]
    rule: str = ""


class Stuck(Exception):
    """No contradiction was found, after these additions."""

    def __init__(self, made: Sequence[Addition]) -> None:
        self.made = made


class _Value(NamedTuple):
    cost: int
    value: Any
    term: Term


class _Offer(NamedTuple):
    price: int
    cost: int  # of the terms that it brings in
    addition: Addition
    holds: bool = True  # the truth value of its source


@dataclass
class _Universal:
    """A formula that holds of all values, laid out so that values are dropped as soon as one part rules them out."""

    formula: Term
    holds: bool
    rule: Rule
    order: list[Term] = field(default_factory=list)
    checks: list[list[tuple[Doubt, bool]]] = field(default_factory=list)  # for each variable; True: without doubt
    done: set[tuple[Term, ...]] = field(default_factory=set)

    @property
    def sets(self) -> int:
        return sum(x.sort == SET for x in self.order)


@cache
def _is_local(formula: Term) -> bool:
    """Whether it builds no set from its own, like monotonicity. An instance for a new set then rarely helps."""
    inside = (term for term in subterms([formula.args[-1]], lambda _: False) if term.op != "define")
    builders = (term for term in inside if term.op in ("union", "minus", "call", *QUANTIFIERS))
    return not any(x.sort == SET and x in term.free for term in builders for x in formula.args[:-1])


@cache
def _as_rule(formula: Term, holds: bool) -> Rule:
    """A solver makes values tie for no reason, so an instance that only forbids a tie is not free."""
    parts = needs(formula.args[-1], not holds)
    on_a_tie = any(wanted and part.op == "=" and part.args[0].sort == REAL for part, wanted in parts)
    return Rule("", formula, hopeful=True, combines=True, surcharge=NEW_VALUE * on_a_tie)


@cache
def _takes_goods(formula: Term) -> bool:
    """Whether a named good might be of use to it. A mere statement of membership finds its own, as exceptions."""
    inside = subterms([formula], lambda _: False)
    binders = [term for term in inside if term.op in QUANTIFIERS]
    is_mere = len(formula.args) == 2 and not any(term.op in ("<", "call") or term.sort == REAL for term in inside)
    return any(x.sort == GOOD for term in binders for x in term.args[:-1]) and not (is_mere and len(binders) == 1)


@cache
def _valuations(term: Term) -> list[Term]:
    return [x for x in subterms([term], lambda _: False) if x.sort == VALUATION]


class Instantiator:
    """`focus` has the valuations that matter most. What concerns the other agents of their profiles is put off."""

    def __init__(
        self, formulas: Sequence[Term], rules: Sequence[Rule], names: Names, budget: Budget, focus: Sequence[Term] = ()
    ) -> None:
        self._formulas, self._rules, self._names, self._focus = formulas, rules, names, focus
        self._aside: set[Term] = set()  # the other valuations
        self._ground, self._evaluator = Ground(budget), Evaluator()
        self._universals: dict[tuple[Term, bool], _Universal] = {}
        self._named: set[Term] = set()  # the formulas that have witnesses, and the sets that have a good
        self._made: dict[Term, Addition] = {}
        self._offers: list[_Offer] = []
        self._price = NEVER

    def run(self, given: Iterable[Addition] = ()) -> list[Addition]:
        """The additions that the contradiction needs, in order. `given` are instances of rules to start with."""
        try:
            for formula in self._formulas:
                self._made[self._ground.add(formula)] = Addition("fact", formula, ())
            for addition in given:
                self._add(_Offer(0, 0, addition))
            while (situation := self._ground.situation()) is not None:
                if not (offers := self._cheapest(situation)):
                    raise Exhausted
                for offer in offers:
                    self._add(offer)
            made = {formula: Addition("call", call, ()) for formula, call in self._ground.unfoldings.items()}
            made |= self._made
            return [made[formula] for formula in self._ground.contradiction() if formula in made]
        except Exhausted:
            raise Stuck(list(self._made.values())) from None

    def _add(self, offer: _Offer) -> None:
        ground, addition = self._ground, offer.addition
        source, values = addition.source, addition.values
        if addition.kind != "instance":
            self._named.add(source)
            values = tuple(map(self._names.like, values))
        elif universal := self._universals.get((source, offer.holds)):
            universal.done.add(values)
        if addition.kind == "good":
            formula = ground.add(source.eq(EMPTY) | source[values[0]], offer.cost)
        elif addition.rule:
            formula = ground.add(instance(source, values) if values else source, offer.cost)
        else:
            witnesses = values if addition.kind == "witness" else ()
            formula = ground.add_below(source, offer.holds, instance(source, values), offer.cost, witnesses)
        self._made.setdefault(formula, Addition(addition.kind, source, values, addition.rule))

    def _offer(self, offer: _Offer) -> None:
        if offer.price < self._price:
            self._price, self._offers = offer.price, []
        if offer.price == self._price:
            self._offers.append(offer)

    def _cheapest(self, situation: Situation) -> list[_Offer]:
        self._price, self._offers, costs = NEVER, [], self._ground.costs
        in_focus = {situation.values.get(u) for u in self._focus}
        profiles = {u.args[0] for u in self._focus if u.op == "at"}
        self._aside = {u for u, x in situation.values.items() if u.args and u.args[0] in profiles and x not in in_focus}
        env, at_hand, universals = self._evaluator.enter(situation), self._at_hand(situation), []
        for formula, holds in situation.literals.items():
            if formula.op == ("forall" if holds else "exists"):
                universals.append(self._universal(formula, holds, _as_rule(formula, holds)))
            elif formula.op in QUANTIFIERS and formula not in self._named:
                cost = costs[formula] and costs[formula] + NEW_NAME
                self._offer(_Offer(self._cost(formula), cost, Addition("witness", formula, formula.args[:-1]), holds))
        if any(_takes_goods(each.formula) for each in universals):
            self._offer_goods(situation, at_hand, env)
        for universal in universals:
            self._offer_exceptions(universal, at_hand, env)
        universals += (self._universal(rule.statement, True, rule) for rule in self._rules)
        universals.sort(key=lambda each: each.sets)
        for universal in universals:
            self._offer_instances(universal, at_hand, env, None)
        if self._price >= 2 * NEW_VALUE:
            combined = list(_combinations(at_hand[SET], self._price - 2 * NEW_VALUE))
            for universal in universals:
                for x in universal.order if universal.rule.combines else ():
                    if x.sort == SET:
                        self._offer_instances(universal, at_hand, env, (x, combined))
        taken: Counter[Term] = Counter()
        offers, rationed = [], {rule.id for rule in self._rules if rule.rationed}
        for offer in sorted(self._offers, key=lambda offer: sum(costs.get(x, 9) for x in offer.addition.values)):
            taken[offer.addition.source] += 1
            if taken[offer.addition.source] <= (2 if offer.addition.rule in rationed else MANY):
                offers.append(offer)
        return offers

    def _cost(self, term: Term) -> int:
        return self._ground.costs[term] + _ASIDE * (not self._aside.isdisjoint(_valuations(term)))

    def _at_hand(self, situation: Situation) -> dict[Sort, list[_Value]]:
        """For each value of the situation, its cheapest term."""
        costs = self._ground.costs
        terms = [_Value(0, 0, EMPTY), _Value(0, True, TRUE), _Value(0, False, FALSE)]
        for term, value in situation.values.items():
            if term.sort not in (INT, REAL) or term.op not in ("+", "-", "*"):
                terms.append(_Value(self._cost(term) if term.sort == VALUATION else costs[term], value, term))
            if term.sort == GOOD:
                terms.append(_Value(costs[term], value, as_set(term)))
        found: dict[Sort, dict[Any, _Value]] = {BOOL: {}, SET: {}}
        for each in sorted(terms, key=lambda each: (each.cost, len(each.term.free))):
            found.setdefault(each.term.sort, {}).setdefault(each.value, each)
        for sort, name in ((AGENT, "anyone"), (GOOD, "anything")):  # there is at least one of each
            found.setdefault(sort, {None: _Value(NEW_NAME, None, variable(name, sort))})
        return {sort: list(values.values()) for sort, values in found.items()}

    def _offer_goods(self, situation: Situation, at_hand: dict[Sort, list[_Value]], env: Env) -> None:
        """Name a good of each smallest set that has none, and one that shows why a relation between sets fails."""
        named = sum(good.value or 0 for good in at_hand[GOOD])
        bare = [S for S in at_hand[SET] if S.value and not S.value & named]
        sets = [S for S in bare if not any(T is not S and T.cost <= S.cost and not T.value & ~S.value for T in bare)]
        for atom, holds in situation.literals.items():
            if not holds and is_relation(atom) and not (self._evaluator.value(offenders(atom))(env) or 0) & named:
                sets.append(_Value(self._ground.costs[atom], None, offenders(atom)))
        for S in sets:
            if S.term not in self._named:
                price = S.cost + NEW_NAME
                self._offer(_Offer(price, price, Addition("good", S.term, (variable("g", GOOD),))))

    def _offer_exceptions(self, universal: _Universal, at_hand: dict[Sort, list[_Value]], names: Env) -> None:
        """If goods with no name break a formula about every good, name one from their part of the diagram."""
        g, body = universal.formula.args[0], universal.formula.args[-1]
        if universal.order != [g] or g.sort != GOOD:
            return
        members = (x for x in subterms([body], lambda _: False) if x.op == "at" and x.args[1] is g)
        masks = {x.args[0]: self._evaluator.value(x.args[0])(names) for x in members if x.args[0].sort == SET}
        unnamed = ~sum(good.value or 0 for good in at_hand[GOOD])
        if not 0 < len(masks) <= FEW or None in masks.values():
            return
        largest = sorted(at_hand[SET][:SOME], key=lambda S: -S.value.bit_count())
        for signs, S in product(product((True, False), repeat=len(masks)), largest):
            inside = [T for T, sign in zip(masks, signs, strict=True) if sign]
            region, part = (masks[inside[0]] if inside else S.value) & unnamed, inside[0] if inside else S.term
            for T, mask in masks.items():
                region &= mask if T in inside else ~mask
                part = part if T in inside[:1] else part - (part - T if T in inside else T)
            breaks = self._evaluator.doubt(body, not universal.holds)
            if region and part not in self._named and breaks(names | {g: region & -region}) == 0:
                self._offer(_Offer(1, NEW_NAME, Addition("good", part, (g,))))
                return

    def _universal(self, formula: Term, holds: bool, rule: Rule) -> _Universal:
        if (formula, holds) not in self._universals:
            universal = self._universals[formula, holds] = _Universal(formula, holds, rule)
            *bound, body = formula.args
            parts = [*needs(rule.when, True), *needs(body, not holds)]
            certain = 0 if rule.hopeful else len(list(needs(rule.when & body.args[0], True)))
            universal.order += dict.fromkeys([*(x for part, _ in parts for x in part.free if x in bound), *bound])
            universal.checks += ([] for _ in bound)
            for position, (part, wanted) in enumerate(parts):
                last = max((k for k, x in enumerate(universal.order) if x in part.free), default=0)
                universal.checks[last].append((self._evaluator.doubt(part, wanted), position < certain))
        return self._universals[formula, holds]

    def _offer_instances(
        self,
        universal: _Universal,
        at_hand: dict[Sort, list[_Value]],
        names: Env,
        combined: tuple[Term, list[_Value]] | None,
    ) -> None:
        """`combined` is one variable that takes new combinations of sets, while the others take what is at hand."""
        formula, rule, order, evaluator = universal.formula, universal.rule, universal.order, self._evaluator
        if rule.rationed and len(universal.done) >= SEVERAL:
            return
        sets = at_hand[SET][: _MOST_SETS[min(universal.sets, FEW)]]
        pools = [sets if x.sort == SET else at_hand.get(x.sort, []) for x in order]
        if combined:
            pools = [pool[:SOME] for pool in pools]
            pools[order.index(combined[0])] = combined[1]
        # Instances for agents and goods are few, so they are cheap however many new values they speak of.
        unit = NEW_VALUE if universal.sets and rule.combines else 1
        most = rule.counted or (NEVER if universal.sets or rule.id else 1)
        least, extra = (2, 4 * NEW_VALUE * _is_local(formula)) if combined else (0, 0)
        surcharge = rule.surcharge + rule.rationed * len(universal.done)
        env, chosen, evaluator.work = dict(names), dict[Term, Term](), 0

        def choose(level: int, cost: int, doubt: int) -> None:
            for each in pools[level]:
                env[order[level]], chosen[order[level]] = each.value, each.term
                evaluator.work += 1
                total = doubt
                for check, certain in universal.checks[level]:
                    more = check(env)
                    if (total := NEVER if more and certain else total + more) >= NEVER:
                        break
                if total > rule.doubt:
                    continue
                farthest = max(cost, each.cost)
                price = surcharge + ((total or least) and farthest + extra + unit * min(max(total, least), most))
                if price > self._price or evaluator.work > SHARE // SOME:
                    continue
                if level + 1 < len(order):
                    choose(level + 1, farthest, total)
                elif (values := tuple(chosen[x] for x in formula.args[:-1])) not in universal.done:
                    addition = Addition("instance", formula, values, rule.id)
                    self._offer(_Offer(price, 0 if rule.rationed else max(price, farthest), addition, universal.holds))

        choose(0, 0 if rule.id else self._cost(formula), 0)
        self._ground.budget.spend(10 + evaluator.work // 2)


def _combinations(sets: list[_Value], dearest: int) -> Iterator[_Value]:
    seen = {S.value for S in sets}
    pairs = permutations((S for S in sets[:SOME] if S.cost <= dearest), 2)
    for S, T in sorted(pairs, key=lambda pair: pair[0].cost + pair[1].cost):
        for kind, mask in enumerate((S.value & ~T.value, S.value | T.value, S.value & T.value)):
            if mask not in seen:
                seen.add(mask)
                term = S.term + T.term if kind == 1 else S.term - (S.term - T.term if kind else T.term)
                yield _Value(max(S.cost, T.cost), mask, term)
