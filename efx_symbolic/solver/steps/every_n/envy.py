"""Step 4: agent 1 envies agent n, and the descent has found no move. The move depends on the vip's place."""

from collections.abc import Sequence

from efx_symbolic.solver.steps.champions import Edge, core
from efx_symbolic.solver.steps.every_n.paying import lowered
from efx_symbolic.solver.steps.every_n.ring import Ring
from efx_symbolic.solver.steps.reallocation import Move, along


def step(ring: Ring, ranking: Sequence[int]) -> Move:
    n = ring.n
    enviers = ring.champions(n)
    if (p := max(enviers)) > 1:
        return along(ring.graph, "n-minus-3/ring", [enviers[p], *ring.walk(n, p, ring.deal(h_into=2, without=[1]))])
    order = sorted(ring.agent, key=lambda j: ranking.index(ring.agent[j]))
    vip = order[0]
    if vip == 1:
        return _vip_first(ring, "n-minus-3/envy/vip-first")
    if vip == 2:
        return _vip_second(ring, "n-minus-3/envy/vip-second")
    if vip < n:
        return ring.exchange("n-minus-3/envy/vip-middle", _at_the_cost_of(ring, vip - 1))
    # Of n - 2 and n - 1, the later in the order may lose. Then the other or the vip gains.
    return ring.exchange("n-minus-3/envy/vip-last", _at_the_cost_of(ring, max(n - 2, n - 1, key=order.index)))


def _vip_first(ring: Ring, case: str) -> Move:
    # By the descent, only 1 and 2 can envy Z, the core of T_1 + B_2.
    Z = ring.top_champions(1, 2)
    dealt = ring.deal(h_into=2, without=[1])
    if 2 in Z:
        return along(ring.graph, case, [Z[2], *ring.walk(1, 2, dealt)])
    c, taken = ring.favourite(2, [Z[1], *dealt.values()], range(3, ring.n + 1))
    if c == 1:
        return ring.exchange(case, [taken, *ring.walk(1, 2, dealt)])
    return ring.exchange(case, [Z[1], taken, *ring.walk(c, 2, dealt)])


def _vip_second(ring: Ring, case: str) -> Move:
    graph, n = ring.graph, ring.n
    C = ring.champions(2, ring.bottom(1))
    if others := C.keys() - {2}:
        p = min(others)
        return along(graph, case, [C[p], *ring.walk(2, p, ring.deal(h_into=1, without=[2]))])
    dealt = ring.deal(h_into=1, without=[n - 1])
    best = {ring.agent[j]: ring.favourite(j, [C[2], *dealt.values()], range(3, n)) for j in (1, n)}
    bars = {agent: graph.orders[agent].threshold(edge.bundle) for agent, (_, edge) in best.items()}
    Z = core(graph.orders, ring.link.bundle, bars)
    winner, other = ring.agent[1], ring.agent[n]
    if graph.orders[other].exceeds(Z, bars[other]):
        winner, other = other, winner
    c, taken = best[other]
    both = [Edge(winner, ring.agent[n], Z), taken]
    if c == 1:
        return ring.exchange(case, [*both, C[2]])
    return ring.exchange(case, [*both, *ring.walk(c, 1, dealt)])


def _at_the_cost_of(ring: Ring, l: int) -> list[Edge]:
    """The move L(l), in which only l can lose. Agent l + 1 gains; for l = n - 1 it may be l - 1 instead."""
    dealt = ring.deal(h_into=l, without=[l - 1])
    c, taken = ring.favourite(l, dealt.values(), (j for j in ring.agent if j != l))
    if c != l:
        return [taken, *ring.walk(c, l, dealt)]
    # She settles for her own core, and her bottom is offered with the bundle of a neighbour.
    j = l + 1
    if j == ring.n:
        j = l - 1
    offer = lowered(ring.graph, taken).edges_into(ring.agent[j], ring.bottom(l))[0]
    # If the walk passes l, a later edge gives her a better bundle. It does not use the edge into j.
    return [taken, offer, *ring.walk(j, ring.place[offer.source], ring.deal(h_into=l, without=[j]))]
