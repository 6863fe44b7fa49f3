"""Step 3: nobody envies, and the descent has found no move. Then there is a PI cycle."""

from efx_symbolic.solver.steps.champions import Edge
from efx_symbolic.solver.steps.every_n.ring import Ring
from efx_symbolic.solver.steps.reallocation import Move, along


def step(ring: Ring) -> Move:
    return along(ring.graph, "n-minus-3/calm", _cycle(ring))


def _cycle(ring: Ring) -> list[Edge]:
    n = ring.n
    into_n = ring.champions(n, ring.h)
    q = max(into_n)
    if q >= 3:
        return [into_n[q], *ring.walk(n, q, ring.deal(h_into=n, without=[1, 2]))]
    # By the descent, no champion of T_n + B_q is above q.
    with_bottom = ring.top_champions(n, q)
    if 2 in with_bottom:
        return [with_bottom[2], *ring.walk(n, 2, ring.deal(h_into=2, without=[1]))]
    # Agent n envies T_(n-1) + B_n, so there is a least l. Its champions are above l.
    l, r, edge = next(ring.envied_tops(n, start=q))
    if q == 2:
        from_q, dealt = into_n[2], ring.deal(h_into=n, without=[1, l])
    elif l > 1:
        from_q, dealt = with_bottom[1], ring.deal(h_into=1, without=[l])
    else:  # r's core releases B_1, so h is free
        from_q, dealt = with_bottom[1], ring.deal(h_into=2, without=[1])
    return [edge, *ring.walk(l, q, dealt), from_q, *ring.walk(n, r, dealt)]
