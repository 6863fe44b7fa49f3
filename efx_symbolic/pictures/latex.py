"""Any text as ASCII that pdflatex typesets literally, with no package and in any font encoding."""

import unicodedata

_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)
_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma sigma tau upsilon "
    "varphi chi psi omega"
)
_COMMANDS = {
    **{chr(0x3B1 + k): f"$\\{name}$" for k, name in enumerate(_GREEK.split()) if name != "-"},
    **dict(zip("ßæÆœŒøØłŁ", [r"\ss", r"\ae", r"\AE", r"\oe", r"\OE", r"\o", r"\O", r"\l", r"\L"], strict=True)),
    **{char: f"\\{char}" for char in "#%&"},
    **{char: f"${char}$" for char in "<>|"},
    **{char: f"$\\{char}$" for char in "{}"},
    # Only the typewriter font has these where ASCII has them.
    **{char: f"\\ttfamily\\char{ord(char)}" for char in '"$\\^_~'},
    "`": r"\`{}",
    "…": r"\dots",
    "→": r"$\to$",
    "\u2019": "'",
    "\u2013": "--",
    "\u2014": "---",
}


def _typeset(char: str) -> str | None:
    if char in _COMMANDS:
        return "{" + _COMMANDS[char] + "}"
    if char.isascii():
        return char + "{}" * (char in "-',!?")  # no ligatures
    letter, *marks = list(unicodedata.normalize("NFD", char))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        base = r"\i" if letter == "i" else letter
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return None


def typesettable(text: str) -> str:
    """A character that the standard fonts lack becomes its code point."""
    return "".join(char if _typeset(char) else f"[U+{ord(char):04X}]" for char in unicodedata.normalize("NFC", text))


def latex(text: str) -> str:
    return "".join(_typeset(char) or "" for char in typesettable(text))
