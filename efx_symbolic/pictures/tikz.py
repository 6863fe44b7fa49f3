"""TikZ. One file serves both `pdflatex FILE` and `\\input{FILE}`."""

from efx_symbolic.pictures.geometry import Box, Curve, decimal
from efx_symbolic.pictures.latex import latex, typesettable
from efx_symbolic.pictures.lettering import scripts
from efx_symbolic.pictures.picture import COLOURS, FAINT, HALO, INK, NODE, Picture
from efx_symbolic.pictures.scene import Stroke, Text, full_scene

_POINTS_PER_PIXEL = 0.7
_COLOUR_NAMES = {INK: "efxink", FAINT: "efxfaint", NODE: "efxagent", HALO: "efxhalo"}
_COLOUR_NAMES |= {colour: f"efx{kind}" for kind, colour in COLOURS.items()}

# LaTeX sets \@nodocument to \relax at \begin{document}, which tells the two uses apart.
_OPENING = r"""% Compile this file by itself, or \input it into a document that loads tikz.
\expandafter\ifx\csname @nodocument\endcsname\relax
  \def\efxbegin{}\def\efxend{}%
\else
  \def\efxbegin{\documentclass{article}\usepackage{tikz}%
    \usepackage[paperwidth=WIDTHpt,paperheight=HEIGHTpt,margin=0pt]{geometry}%
    \pagestyle{empty}\begin{document}\noindent}\def\efxend{\end{document}}%
\fi
\efxbegin
\begin{tikzpicture}[x=UNITpt, y=-UNITpt,
  envy/.style={draw=efxenvy, double, double distance=1.4pt, line width=0.8pt},
  champion/.style={draw=efxchampion, line width=1pt},
  generalized/.style={draw=efxgeneralized, line width=1pt, dash pattern=on 4pt off 3pt},
  pi/.style={line width=1.6pt},
  halo/.style={draw=efxhalo, line width=8pt, line cap=round},
  agent/.style={draw=efxink, fill=efxagent, line width=0.8pt},
  words/.style={inner sep=0pt, font=\sffamily\fontsize{10}{12}\selectfont}]"""


def tikz(picture: Picture) -> str:
    scene = full_scene(picture.reworded(typesettable))
    page = scene.page
    sizes = {"WIDTH": page.width * _POINTS_PER_PIXEL + 2, "HEIGHT": page.height * _POINTS_PER_PIXEL + 2}
    opening = _OPENING
    for word, size in {**sizes, "UNIT": _POINTS_PER_PIXEL}.items():
        opening = opening.replace(word, decimal(size))
    body = [
        *(f"\\definecolor{{{name}}}{{HTML}}{{{colour[1:]}}}" for colour, name in _COLOUR_NAMES.items()),
        f"\\useasboundingbox {_outline(page)};",
        *(f"\\draw[halo] {_route(one.shaft)};" for one in scene.strokes if one.link.on_cycle),
        *map(_edge, scene.strokes),
        *(f"\\draw[agent{', rounded corners=5pt' * (not box.round)}] {_outline(box)};" for box in scene.nodes),
        *(
            f"\\fill[{'efxhalo' if lit else 'white'}, rounded corners=3pt] {_outline(box)};"
            for box, lit in scene.labels
        ),
        *map(_text, scene.texts),
    ]
    return "\n".join([opening, *(f"  {line}" for line in body), "\\end{tikzpicture}%", "\\efxend", ""])


def _point(point: complex) -> str:
    return f"({decimal(point.real)},{decimal(point.imag)})"


def _route(curve: Curve) -> str:
    return "{} .. controls {} and {} .. {}".format(*map(_point, curve))


def _outline(box: Box) -> str:
    if box.round:
        return f"{_point(box.centre)} circle[radius={decimal(box.width / 2)}]"
    return " rectangle ".join(map(_point, box.corners))


def _edge(one: Stroke) -> str:
    kind = one.link.kind
    head = " -- ".join(map(_point, one.head))
    return f"\\draw[{kind}{', pi' * one.link.on_cycle}] {_route(one.shaft)}; \\fill[efx{kind}] {head} -- cycle;"


def _symbols(label: str) -> str:
    return "".join(
        f"${base}^{{{above}}}_{{{below}}}$" if base.isascii() and base.isalpha() else latex(base)
        for base, above, below in scripts(label)
    )


def _text(text: Text) -> str:
    anchor, scale = "base" if text.centred else "base west", text.size * _POINTS_PER_PIXEL / 10
    words = "\\bfseries " * text.bold + (_symbols(text.words) if text.symbolic else latex(text.words))
    options = f"words, anchor={anchor}, scale={scale:.2f}, text={_COLOUR_NAMES[text.colour]}"
    return f"\\node[{options}] at {_point(text.baseline)} {{{words}}};"
