"""Draws the moves of docs/every-n.md. Run it to write the SVG files beside it again."""

import math
import re
from pathlib import Path
from typing import NamedTuple

WIDTH, HEIGHT, RING, NODE = 400, 370, 100, 19
INK, GREY, BLUE, GREEN, RED = "#20242C", "#8A919C", "#1F4E8C", "#1B7A4B", "#B3261E"


class Take(NamedTuple):
    """An agent takes the set `what`, which comes from the agent `source`."""

    source: int
    what: str
    colour: str = GREEN
    may_lose: bool = False


class Panel(NamedTuple):
    title: str
    takes: dict[int, Take]
    note: str
    names: str = "1 2 3 4 5 6 7"


def walk(l, a, n=7, h_into=None):
    takes = {}
    while l != a:
        below = l - 1 or n
        core = f"K({below},h)" if below == h_into else f"K_{below}"
        takes[l] = Take(below, core, BLUE) if l > 1 else Take(n, f"X_{n}", RED)
        l = below
    return takes


def loses(source, what):
    return Take(source, what, may_lose=True)


LINE = "e p_2 p_3 p_4 w"
SETS = {t: Take(t - 1, f"P_{t}", BLUE) for t in (2, 3)}
PICTURES = {
    "cycle": [
        Panel(
            "A cycle of champions",
            {1: Take(3, "K(c,h)", BLUE), 2: Take(1, "K(a,f)", BLUE), 3: Take(2, "K(b,g)", BLUE)},
            "Three edges need three goods.",
            "a b c",
        ),
        Panel(
            "A cycle with a free edge",
            {1: Take(3, "X_w", RED), 2: Take(1, "K(e,f)", BLUE), 3: Take(2, "K(b,g)", BLUE)},
            "If e envies w, two goods are enough.",
            "e b w",
        ),
    ],
    "trade": [Panel("The trade", {1: loses(1, "K(e,h)")}, "Her bottom goes to the pool, in place of h.", "e a b")],
    "free-edge": [
        Panel("Her favourite is a bundle", SETS | {1: loses(3, "bundle of p_3")}, "The line moves up to p_3.", LINE),
        Panel("Her favourite is a wanted set", SETS | {1: loses(3, "P_4")}, "Agent p_4 keeps her bundle.", LINE),
    ],
    "ring": [
        Panel("The ring, for n = 7", walk(7, 1) | walk(1, 7), "Going round takes six goods. We are sure of five."),
        Panel("walk(2, 5)", walk(2, 5), "It frees X_2, and takes from X_5."),
    ],
    "shortcut": [
        Panel("a = 2, m = 3, l = 5", walk(5, 2, h_into=3) | {2: Take(5, "Z")}, "Z is a part of X_5 + B_3."),
        Panel("m = 2, l = 4, a = 6", walk(4, 6, h_into=2) | {6: Take(4, "Z")}, "Z is a part of X_4 + B_2."),
    ],
    "calm": [
        Panel(
            "q = 1, l = 3, r = 5",
            walk(3, 1, h_into=1) | walk(7, 5) | {5: Take(3, "Z"), 1: Take(7, "S")},
            "Z is a part of T_3 + B_7, and S of T_7 + B_1.",
        ),
        Panel(
            "q = 2, l = 3, r = 5",
            walk(3, 2) | walk(7, 5) | {5: Take(3, "Z"), 2: Take(7, "K(7,h)")},
            "Z is a part of T_3 + B_7.",
        ),
    ],
    "vip-first": [
        Panel("Agent 2 takes Z", walk(1, 2, h_into=2) | {2: loses(1, "Z")}, "Z is a part of T_1 + B_2."),
        Panel(
            "Her favourite is X_5",
            walk(5, 2, h_into=2) | {2: loses(5, "X_5"), 1: Take(1, "Z")},
            "Z is a part of T_1 + B_2.",
        ),
    ],
    "vip-second": [
        Panel(
            "Agent 7 takes Z; agent 1 likes K_1 best",
            {7: loses(7, "Z"), 1: loses(1, "K(1,h)"), 2: Take(2, "C")},
            "Z is a part of X_7, and C of X_2 + B_1.",
        ),
        Panel(
            "Agent 1 takes Z; agent 7 likes X_4 best",
            walk(4, 1, h_into=1) | {1: loses(7, "Z"), 7: loses(4, "X_4")},
            "Z is a part of X_7.",
        ),
    ],
    "one-loser": [
        Panel("L(3): her favourite is X_6", walk(6, 3, h_into=3) | {3: loses(6, "X_6")}, "Agent 4 gains."),
        Panel(
            "L(6): her favourite is K_6, and a = 3",
            walk(5, 3) | {6: loses(6, "K(6,h)"), 3: Take(5, "Z")},
            "Z is a part of X_5 + B_6. Agent 5 gains.",
        ),
    ],
    "three-agents": [
        Panel(
            "Agent 1 prefers X_3 to Z",
            walk(1, 2, n=3, h_into=2) | {2: loses(1, "Z")},
            "Z is a part of T_1 + B_2.",
            "1 2 3",
        ),
        Panel(
            "She prefers Z, and agent 2 takes C",
            {1: Take(1, "Z"), 2: loses(3, "C"), 3: Take(2, "K(2,h)", BLUE)},
            "C is a part of X_3 + B_1.",
            "1 2 3",
        ),
    ],
}


def text(point, words, colour=INK, weight="normal", anchor="middle"):
    words = re.sub(r"_(\w)", r'<tspan dy="4" font-size="11">\1</tspan><tspan dy="-4">&#8203;</tspan>', words)
    place = f'x="{point.real:.0f}" y="{point.imag + 5:.0f}" text-anchor="{anchor}"'
    return f'<text {place} fill="{colour}" font-weight="{weight}">{words}</text>'


def at(point):
    return f"{point.real:.0f},{point.imag:.0f}"


def arrow(start, end, inward, colour):
    """From one agent to another, or a loop on the inside of the ring. Points are complex numbers."""
    if start == end:
        left, right = inward * (0.85 + 0.5j), inward * (0.85 - 0.5j)
        tip, heading = end + right * (NODE + 3), -right
        path = f"M{at(start + left * NODE)} C{at(start + left * 70)} {at(start + right * 70)} {at(tip - heading * 10)}"
    else:
        heading = (end - start) / abs(end - start)
        aside = 6j * heading  # so that two arrows between the same agents stay apart
        tip = end - heading * (NODE + 3) + aside
        path = f"M{at(start + heading * NODE + aside)} L{at(tip - heading * 10)}"
    head = " ".join(at(tip - heading * corner) for corner in (0, 12 + 5j, 12 - 5j))
    return (
        f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="2"/><polygon points="{head}" fill="{colour}"/>'
    )


def drawn(panel, left):
    names, centre = panel.names.split(), complex(left + WIDTH / 2, 190)
    turns = [2 * math.pi * (place + 0.5) / len(names) for place in range(len(names))]
    outward = {agent: complex(math.sin(turn), -math.cos(turn)) for agent, turn in enumerate(turns, 1)}
    yield text(centre - 165j, panel.title, weight="bold")
    for agent, name in enumerate(names, 1):
        here, take = centre + RING * outward[agent], panel.takes.get(agent)
        colour = INK if take else GREY
        dashes = ' stroke-dasharray="5 3" stroke-width="2"' if take and take.may_lose else ""
        yield f'<circle cx="{here.real:.0f}" cy="{here.imag:.0f}" r="{NODE}" fill="#F4F6F9" stroke="{colour}"{dashes}/>'
        yield text(here, name, colour, "bold")
        if take:
            side = outward[agent].real
            anchor = "middle" if abs(side) < 0.1 else "start" if side > 0 else "end"
            yield arrow(here, centre + RING * outward[take.source], -outward[agent], take.colour)
            yield text(here + (NODE + 12) * outward[agent], take.what, take.colour, anchor=anchor)
    yield text(centre + 158j, panel.note)


def svg(panels):
    width = WIDTH * len(panels)
    size = f'viewBox="0 0 {width} {HEIGHT}" width="{width}" height="{HEIGHT}"'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="Helvetica, Arial, sans-serif" font-size="15">',
        f'<rect x="0.5" y="0.5" width="{width - 1}" height="{HEIGHT - 1}" rx="10" fill="#FFFFFF" stroke="#C9CFD8"/>',
        *(line for place, panel in enumerate(panels) for line in drawn(panel, WIDTH * place)),
    ]
    return "\n".join(lines) + "\n</svg>\n"


if __name__ == "__main__":
    for name, panels in PICTURES.items():
        Path(__file__).with_name(f"{name}.svg").write_text(svg(panels))
