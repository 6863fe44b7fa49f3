"""DOT, which Graphviz lays out itself."""

from efx_symbolic.pictures.lettering import wrapped
from efx_symbolic.pictures.picture import COLOURS, HALO, INK, NODE, Link, Picture, legend

_FONT = 'fontname="Helvetica"'


def _quoted(*lines: str, end: str = r"\n") -> str:
    """In a label, Graphviz gives a meaning to backslashes and to entities such as `&lt;`."""
    escaped = (line.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for line in lines)
    return '"' + end.join(escaped) + '"'


def _style(link: Link) -> str:
    colour = COLOURS[link.kind]
    strands = f"{colour}:{'invis:' * (1 + link.on_cycle)}{colour}" if link.kind == "envy" else colour
    dashed = ", style=dashed" * (link.kind == "generalized")
    return f'color="{strands}", fontcolor="{colour}"{dashed}' + ", penwidth=3" * link.on_cycle


def dot(picture: Picture) -> str:
    looks = {"envy": "double", "champion": "solid", "generalized": "dashed"}
    key = [f"[{'thick' if link.on_cycle else looks[link.kind]}] {words}" for link, words in legend(picture.links)]
    caption = [line for paragraph in (picture.title, *key, *picture.caption) for line in wrapped(paragraph, 1, 36)]
    label = _quoted("", *caption, "", end=r"\l")
    lines = [
        "digraph champions {",
        f"  graph [{_FONT}, fontsize=11, labeljust=l, pad=0.2, nodesep=0.5, label={label}];",
        f'  node [{_FONT}, shape=box, style="rounded,filled", color="{INK}", fillcolor="{NODE}"];',
        f"  edge [{_FONT}, fontsize=12];",
    ]
    on_cycle = {link.source for link in picture.links if link.on_cycle}
    for k, node in enumerate(picture.nodes):
        fill = f', fillcolor="{HALO}"' * (k in on_cycle)
        lines.append(f"  a{k + 1} [label={_quoted(node.name, *node.bundle)}{fill}];")
    for link in picture.links:
        # Graphviz draws an edge with no label on top of a parallel one.
        words = _quoted(*(f" {line} " for line in wrapped(link.label or "envy", 1, 14)))
        kind = link.kind + " pi" * link.on_cycle
        lines.append(f'  a{link.source + 1} -> a{link.target + 1} [label={words}, class="{kind}", {_style(link)}];')
    return "\n".join([*lines, "}", ""])
