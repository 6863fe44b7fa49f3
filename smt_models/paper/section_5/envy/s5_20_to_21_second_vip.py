"""The vip is agent 2. Agents 1 and 4 compete for X4: the winner w keeps part of it, and the loser l does without."""

from collections.abc import Callable
from functools import partial

from smt_models.foundations.counting import size_without
from smt_models.paper.section_2.s2_06_to_11_champions import has_discard_set
from smt_models.paper.section_5.envy import context as c
from smt_models.paper.section_5.envy.context import X, a1, a2, a3, a4, b, g, h, suppose, v
from smt_models.paper.section_5.envy.removal import is_last_removal, removal_ends
from smt_models.paper.section_5.envy.s5_03_to_04_and_b_01_structure import bottom_has_a_good, name_top
from smt_models.paper.section_5.envy.steps import core_shows_most_envious, gain_in, hand_out, move, recall, transfer
from smt_models.paper.section_5.transcription import Graph, inherit_cycles
from smt_models.prelude import *

Z1, Z4, D, R = bundles("Z1 Z4 D R")
last, x = goods("c x")

_TOPS = all_of([c.STRUCTURE, c.top(1, g, c.Tg1), c.top(2, h, c.Th2)])
_OPTIONS = (c.X2, c.Th2 + h, c.Tg1 + g, c.X3)
_SHARE = {1: Z1, 4: Z4}
_WINS = {1: size(Z1) < size(Z4), 4: size(Z1) >= size(Z4)}
_REMOVAL = "Y is X''. Of the greedy removal that gives Z and its last good c, only the stated properties are assumed."
SECOND_PROGRESSES = c.IMPROVABLE | c.gains(2)


def _is_smallest_share(k: int) -> Term:
    """Zk is a subset of X4, of the smallest size, that agent k prefers to the four options."""
    share = _SHARE[k]
    smallest = forall(R, (subset(R, c.X4) & c.beats(k, R, _OPTIONS)) >> (size(share) <= size(R)))
    return all_of([subset(share, c.X4), c.beats(k, share, _OPTIONS), smallest])


_SHARES = all_of([_TOPS, _is_smallest_share(1), _is_smallest_share(4)])


def _loser(w: int) -> int:
    return 5 - w


def _held(w: int, winner: Term, loser: Term, second: Term, third: Term) -> tuple[Term, ...]:
    return (winner, second, third, loser) if w == 1 else (loser, second, third, winner)


def _for_each_winner(
    branch: str, title: str, note: str = ""
) -> Callable[[Callable[[int, Proof], None]], dict[int, Lemma]]:
    def register(script: Callable[[int, Proof], None]) -> dict[int, Lemma]:
        return {
            w: lemma(f"5.1/envy/vip-2/{branch}/w-{w}", title.format(w=w, l=_loser(w)), note=note)(partial(script, w))
            for w in _SHARE
        }

    return register


@lemma("5.20", "None of the options X2, Th2+h, Tg1+g, X3 is as good as X4, for agent 1 or for agent 4")
def both_prefer_fourth_bundle(p: Proof) -> None:
    suppose(p, _TOPS)
    p.show(c.beats(1, c.X4, _OPTIONS) & c.beats(4, c.X4, _OPTIONS))
    p.by_blocks()


# Y stands for X' and for X'': this is all that the last steps use of either.
_LIKE_X = all_of([c.Y[a2].eq(c.X2), c.Y[a3].eq(c.X3), c.value(4, c.Y[a4]) <= c.value(4, c.X4)])


@lemma(
    "5.21",
    "If 3 is a b-champion of 2 in X', then in X she is most envious of X2+b when agent 1 is ignored",
    note="Y stands for X' and for X''. The discard set D stays the same, which the step after the claim relies on.",
)
def third_is_most_envious_in_x(p: Proof) -> None:
    suppose(p, c.STRUCTURE, _LIKE_X, is_discard_set(v, c.Y, a3, c.X2 + b, D))
    p.show(
        c.most_envious_ignoring(v, X, a1, a3, c.X2 + b) & c.envied_core_ignoring(v, X, a1, a3, c.X2 + b, c.X2 + b - D)
    )
    p.by_blocks(instances=[(core_shows_most_envious, (v, X, a1, a3, c.X2 + b, c.X2 + b - D))])


@lemma(
    "5.1/envy/vip-2/third-champion",
    "If 3 is a b-champion of 2 in X' or X'', there is a Pareto improvement",
    note=c.IGNORING_FIRST,
)
def third_champions_second(p: Proof) -> None:
    champion = champions(v, c.Y, a3, a2, b)
    suppose(
        p, c.STRUCTURE, c.top(1, g, c.Tg1), c.SPARE_GOOD, _LIKE_X, c.value(1, c.Y[a1]) <= c.value(1, c.X4), champion
    )
    p.show(c.IMPROVABLE)
    discards = p.apply(has_discard_set, X=c.Y, i=a3, S=c.X2 + b, keep=False)
    p.obtain(p.have(discards.args[1], discards, champion, c.Y[a2].eq(c.X2), only=True))
    p.apply(third_is_most_envious_in_x)
    name_top(p, 3, h, c.Th3)
    c.show_without_first(p, "1 => 4 -h-> 3 -b-> 2 -g-> 1")
    p.by_blocks(instances=[move(p, (c.X4, c.Tg1 + g, c.X2 + b - D, c.Th3 + h))])


@_for_each_winner("second-gains", "If {w} wins and {l} does not like Tg1+g best, agent 2 gains by taking it")
def _second_gains(w: int, p: Proof) -> None:
    loser, share = _loser(w), _SHARE[w]
    suppose(p, _SHARES, _WINS[w], ~c.is_best(loser, c.Tg1 + g, _OPTIONS))
    p.show(c.gains(2))
    with p.proving(forall(x, share[x] >> ~c.beats(loser, share - x, _OPTIONS)), keep=False) as too_small:
        smaller = p.apply(size_without, S=share, g=x), p.have(subset(share - x, c.X4), subset(share, c.X4), only=True)
        p.qed(*smaller, _is_smallest_share(loser), _WINS[w], only=True)
    calm = (c.is_best(loser, S, _OPTIONS) >> ~strongly_prefers(v[c.AGENTS[loser - 1]], share, S) for S in _OPTIONS)
    p.have(all_of(calm), too_small, strongly_prefers, only=True)
    leftovers = ((c.X2, c.X3), (c.Th2 + h, c.X3), (c.X3, c.Th2 + h))
    p.by_blocks(instances=[move(p, _held(w, share, best, c.Tg1 + g, third), 2) for best, third in leftovers])


def _close_by_champion_of_second(p: Proof, w: int, link: str, name: str) -> None:
    """Whoever is a b-champion of 2 in Y closes a cycle, where `link` is the edge from the loser to the winner."""
    M, loser = Graph(p, v, c.Y, c.AGENTS, {"b": b, "c": last}, name=name), _loser(w)
    p.instance(third_champions_second)
    # For X'' the paper only says to repeat the argument.
    cycles = M.cycles("2 -b-> 2", f"2 => {loser} -b-> 2", f"2 => {loser} {link} {w} -b-> 2", printed=name == "X'")
    p.by_blocks(instances=[*cycles, *gain_in(c.Y, 2)])


def _loser_holds_top(w: int, kept: Term) -> Term:
    """In Y the loser holds Tg1+g, her best option, the winner holds `kept`, and 2 and 3 are as in X."""
    held = _held(w, kept, c.Tg1 + g, c.X2, c.X3)
    return all_of([c.SPARE_GOOD, c.is_best(_loser(w), c.Tg1 + g, _OPTIONS), c.holds(c.Y, *held)])


def _loser_strongly_envies(w: int, S: Term) -> Term:
    return strongly_prefers(v[c.AGENTS[_loser(w) - 1]], S, c.Tg1 + g)


def _after_removal(w: int) -> Term:
    removal = is_last_removal(v[c.AGENTS[w - 1]], v[c.AGENTS[_loser(w) - 1]], c.X4, c.Tg1 + g, c.Z, last)
    return all_of([removal, c.beats(w, c.Z, _OPTIONS)])


@_for_each_winner("efx", "If {w} wins, {l} takes Tg1+g and X' is EFX, there is progress for agent 2", "Y is X'.")
def _first_is_efx(w: int, p: Proof) -> None:
    suppose(p, _TOPS, _loser_holds_top(w, c.X4), ~_loser_strongly_envies(w, c.X4))
    p.show(SECOND_PROGRESSES)
    p.apply(both_prefer_fourth_bundle)
    _close_by_champion_of_second(p, w, "=>", "X'")


@_for_each_winner(
    "envy-remains", "If {w} keeps only Z and {l} still envies her, there is progress for agent 2", _REMOVAL
)
def _envy_remains(w: int, p: Proof) -> None:
    suppose(
        p, _TOPS, _after_removal(w), _loser_holds_top(w, c.Z), c.value(_loser(w), c.Tg1 + g) < c.value(_loser(w), c.Z)
    )
    p.show(SECOND_PROGRESSES)
    _close_by_champion_of_second(p, w, "=>", "X''")


@_for_each_winner(
    "envy-ends", "If {w} keeps only Z and {l} no longer envies her, there is progress for agent 2", _REMOVAL
)
def _envy_ends(w: int, p: Proof) -> None:
    suppose(
        p, _TOPS, _after_removal(w), _loser_holds_top(w, c.Z), c.value(_loser(w), c.Z) <= c.value(_loser(w), c.Tg1 + g)
    )
    p.show(SECOND_PROGRESSES)
    p.apply(transfer, v, c.Y, c.AGENTS[_loser(w) - 1], c.Z + last, c.Z + last)
    _close_by_champion_of_second(p, w, "-c->", "X''")


@_for_each_winner("by-cases", "If {w} wins, the branches give progress for agent 2")
def _one_winner(w: int, p: Proof) -> None:
    loser, share = _loser(w), _SHARE[w]
    suppose(p, _SHARES, c.SPARE_GOOD, _WINS[w])
    p.show(SECOND_PROGRESSES)
    takes_top, not_efx = c.is_best(loser, c.Tg1 + g, _OPTIONS), _loser_strongly_envies(w, c.X4)
    with p.proving((takes_top & not_efx) >> p.goal):
        rival = v[c.AGENTS[loser - 1]]
        no_larger = forall(R, (subset(R, c.X4) & (rival[c.Tg1 + g] < rival[R])) >> (size(share) <= size(R)))
        p.have(no_larger, takes_top, _is_smallest_share(loser), _WINS[w], only=True)
        kept = p.obtain(
            recall(p, removal_ends, u=v[c.AGENTS[w - 1]], rival=rival, T=c.X4, threshold=c.Tg1 + g, S=share)
        )
        p.have(c.beats(w, c.Z, _OPTIONS), kept.args[1], c.beats(w, share, _OPTIONS), only=True)
        hand_out(p, c.Y, _held(w, c.Z, c.Tg1 + g, c.X2, c.X3))
        p.instance(_envy_remains[w])
        p.instance(_envy_ends[w])
        p.by_blocks(order=False)
    hand_out(p, c.Y, _held(w, c.X4, c.Tg1 + g, c.X2, c.X3))
    p.instance(_second_gains[w])
    p.instance(_first_is_efx[w])
    inherit_cycles(p, _first_is_efx[w], third_champions_second, _envy_remains[w], _envy_ends[w])
    p.by_blocks(order=False)


@lemma(
    "5.1/envy/vip-2/by-cases",
    "The branches give progress for the vip 2",
    note="The paper builds Z1 and Z4 by greedy removal. Here they are any such subsets of the smallest size.",
)
def second_vip(p: Proof) -> None:
    suppose(p, c.STRUCTURE)
    p.show(SECOND_PROGRESSES)
    name_top(p, 1, g, c.Tg1)
    name_top(p, 2, h, c.Th2)
    p.obtain(p.apply(bottom_has_a_good))
    whole_will_do = p.apply(both_prefer_fourth_bundle), p.have(subset(c.X4, c.X4), only=True)
    for k, share in _SHARE.items():
        enough = subset(share, c.X4) & c.beats(k, share, _OPTIONS)
        p.have(exists(share, enough), *whole_will_do, only=True)
        smallest = p.extremal(share, enough, lambda small, large: size(small) < size(large))
        p.have(_is_smallest_share(k), enough, smallest, only=True)
    for winner in _one_winner.values():
        p.instance(winner)
        inherit_cycles(p, winner)
    p.by_blocks(order=False)
