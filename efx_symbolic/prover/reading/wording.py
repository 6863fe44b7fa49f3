"""Named sets, moves and cycles in words."""

import re
from collections.abc import Iterator, Sequence

from efx_symbolic.prover.reading.tree import Inference
from smt_models.definitions.allocations import strongly_prefers
from smt_models.definitions.champion_graph import decomposes
from smt_models.kernel.terms import Term, make, variable
from smt_models.language.figures import Arrow, arrows_text
from smt_models.language.formulas import conjuncts
from smt_models.language.printing import listed, text
from smt_models.language.sets import EMPTY
from smt_models.paper.section_3.s3_04_shapes import successors

CYCLES = "3.4/shape-"
_WORDS = {
    r"\bcores?\b|\ba top\b": "A threshold is a set against which an agent measures others. A core of S is a subset K "
    "of S with two properties: no agent prefers K less any one good to her threshold, and if some agent prefers S to "
    "her threshold, then some agent prefers K to hers. An agent with no threshold is ignored. Where no thresholds "
    "are given, they are the agents' own bundles.",
    r"\ba top\b": "A top of S for a good is a subset T of S such that T, or T with that good, is a core of S with it.",
    r"strongly (envy|prefer) ": "An agent strongly prefers S to T if she prefers S less some one good to T. She "
    "strongly envies S if T is her own bundle.",
    r"\d (=>|-\S+->) \d": "In an edge, 1 stands for the agent a1, and so on. 1 => 2 says that 1 envies 2, and an arrow "
    "with a good that 1 is a champion of 2 for it. 1 -[H|S]-> 2 says that 1 is most envious of 2's bundle with S taken "
    "out and H put in.",
    r"-\[B[gh]\d\]->": "An edge such as 1 -[Bg3]-> 2 takes out the target's bottom for the same good, here Bg2.",
    r"\bpool\(": "pool(X) is the set of the goods that nobody holds in X.",
    r"\bB[gh]\d": "Tg2 is a top of agent 2 for the good g, and her bottom Bg2 is X[a2] - Tg2; likewise for the others.",
    r"X''": "X'' is the paper's name for Xhat.",
}


def glossary(lines: Sequence[str]) -> tuple[str, ...]:
    """The meaning of each word of ours that the lines use."""
    return tuple(meaning for pattern, meaning in _WORDS.items() if re.search(pattern, "\n".join(lines)))


def _names(terms: Sequence[Term]) -> str:
    return listed([text(term) for term in terms])


def _owner(valuation: Term) -> Term:
    return valuation.args[1] if valuation.op == "at" else valuation


def _is_own(agent: Term, bundle: Term) -> bool:
    return bundle.op == "at" and bundle.args[1] is agent and bundle.args[0].label == "X"


def _thresholds(pairs: Sequence[Term], everyone: Sequence[Term]) -> str:
    """`pairs` are some valuations, and then their thresholds."""
    half = len(pairs) // 2
    held = dict(zip(map(_owner, pairs[:half]), pairs[half:], strict=True))
    own = [agent for agent, bundle in held.items() if _is_own(agent, bundle)]
    if len(own) == half:
        whose = "everyone's" if set(own) == set(everyone) else "an agent's"
        return f"with {whose} own bundle as her threshold" + f", for {_names(own)} only" * (whose != "everyone's")
    parts = [f"{text(bundle)} for {text(agent)}" for agent, bundle in held.items() if agent not in own]
    if own:
        parts.append(f"{'their own bundles' if own[1:] else 'her own bundle'} for {_names(own)}")
    return f"with the threshold{'s' * (half > 1)} {listed(parts)}"


def description(step: Inference, everyone: Sequence[Term]) -> str | None:
    """What kind of set the step names, if it is one that we have a word for."""
    match step.lemma.split("/"), step.values:
        case ["foundations", "core", _], (S, *pairs):
            return f"a core of {text(S)}, {_thresholds(pairs, everyone)}"
        case ["foundations", "top", _], (S, g, *pairs):
            return f"a top of {text(S)} for {text(g)}, {_thresholds(pairs, everyone)}"
        case ["foundations", "best", _], (u, *options):
            return f"a set that is worth as much to {text(_owner(u))} as the best of {_names(options)}"
        case ["foundations", "top"], (_, X, i, j, g):
            return f"a top of {text(X[j])} for {text(g)}, which {text(i)} envies with {text(g)} if she is a champion"
        case ["foundations", "sole-core"], (_, _, i, _, _, S):
            return f"a core of {text(S)} that only {text(i)} envies, with everyone's own bundle as her threshold"
        case ["foundations", "chain-top", _], (_, X, i, j, *goods):
            each = f"any one of {_names(goods)}" if goods[1:] else _names(goods)
            return (
                f"a subset of {text(X[j])} that {text(i)} envies with {each} added, and that with one such good is a "
                "core which only she envies"
            )
    for part in conjuncts(step.fact):
        if part.op == "call" and part.args[0] is decomposes and part.args[-1] in step.names:
            _, X, i, j, g, T = part.args[1:]
            inside = "".join(f", inside {text(x.args[1])}," for x in conjuncts(step.fact) if x.op == "subset")
            return f"a top of {text(X[j])} for {text(g)}{inside} such that {text(i)} envies {text(T + g)}"
    return None


def named_set(step: Inference, everyone: Sequence[Term]) -> str:
    return f"{_names(step.names)}, {description(step, everyone) or f'such that {text(step.fact)}'}"


def _comparison(condition: Term) -> tuple[Term, tuple[str, str], Term, str]:
    """Who compares, her verb in the singular and the plural, the set that it is about, and the rest of the phrase."""
    atom = condition.args[0] if condition.op == "not" else condition
    if atom.op == "call" and atom.args[0] is strongly_prefers:
        u, S, T = atom.args[1:]
        own = ("does not strongly envy", "do not strongly envy")
        other, rest = ("does not strongly prefer", "do not strongly prefer"), "to"
    elif atom is condition:
        (u, T), (_, S) = (side.args for side in atom.args)
        own, other, rest = ("envies", "envy"), ("prefers", "prefer"), "to"
    else:
        (u, S), (_, T) = (side.args for side in atom.args)
        own, other, rest = ("is no worse off with", "are no worse off with"), ("finds", "find"), "at least as good as"
    return (_owner(u), own, S, "") if _is_own(_owner(u), T) else (_owner(u), other, S, f" {rest} {text(T)}")


def _comparisons(conditions: Sequence[Term]) -> Iterator[str]:
    """Those that differ only in the set, or then only in the agent, share a phrase."""
    sets: dict[tuple[Term, tuple[str, str], str], list[str]] = {}
    for agent, verb, S, rest in map(_comparison, sorted(conditions, key=lambda condition: condition.op == "not")):
        sets.setdefault((agent, verb, rest), []).append(text(S))
    agents: dict[tuple[tuple[str, str], str], list[str]] = {}
    for (agent, verb, rest), names in sets.items():
        agents.setdefault((verb, (" or " if "not" in verb[0] else " and ").join(names) + rest), []).append(text(agent))
    for (verb, rest), names in agents.items():
        yield f"{listed(sorted(names))} {verb[len(names) > 1]} {rest}"


def move(rule: Inference, args: Sequence[Term], conditions: Sequence[Term]) -> str:
    _, X, *agents = rule.values
    taken = sorted((text(agent), text(S)) for agent, S in zip(agents, args, strict=False) if S is not X[agent])
    when = f"If {', and '.join(_comparisons(conditions))}" if conditions else "In every case"
    progress = f"{text(agents[0])} gains" + ("" if "vip" in rule.lemma else ", and nobody loses")
    return f"{when}: {listed([f'{agent} takes {S}' for agent, S in taken])}. Then {progress}."


def _with_bottoms(term: Term) -> Term:
    """X[a2] - Tg2 is called Bg2, as in the paper, and X[a2] less that is Tg2 again."""
    if term.op not in ("union", "minus"):
        return term
    whole, part = map(_with_bottoms, term.args)
    if (
        term.op == "minus"
        and (half := re.fullmatch(r"([TB])([gh](\d))", part.label))
        and text(whole) == f"X[a{half[3]}]"
    ):
        return variable({"T": "B", "B": "T"}[half[1]] + half[2], term.sort)
    return whole if part is EMPTY else make(term.op, whole, part)


def _arrow(source: Term, target: Term, H: Term, S: Term) -> Arrow:
    ends = (text(source).removeprefix("a"), text(target).removeprefix("a"))
    added, removed = (text(_with_bottoms(side)).strip("{}") for side in (H, S))
    if S is not EMPTY:
        return Arrow(*ends, "generalized", f"{added}|{removed}")
    return Arrow(*ends, "envy") if H is EMPTY else Arrow(*ends, "champion", added)


def cycle(rule: Inference, args: Sequence[Term]) -> str:
    after = successors(tuple(map(int, rule.lemma.removeprefix(CYCLES).split("-"))))
    n, X = len(after), args[1]
    agents, added, removed, offered = (args[2 + k * n : 2 + (k + 1) * n] for k in range(4))
    arrows = [_arrow(agents[k], agents[after[k]], added[k], removed[k]) for k in range(n)]
    verbs = ["takes a core of", *["of"] * (n - 1)]
    taken = [f"{text(a)} {verb} {text(_with_bottoms(S))}" for a, verb, S in zip(agents, verbs, offered, strict=True)]
    return f"If {text(X)} has the edges {arrows_text(arrows)}: {listed(taken)}."
