"""What a heading or a key says of the cells under it. The whole label counts, or its last word."""

import re
from functools import lru_cache


def _nouns(words: str) -> str:
    return "|".join(f"{word}{end}" for word in words.split("|") for end in ("", "s", " name", " id", "id"))


_AGENT = "agent|player|person|people|participant|heir|student|bidder|member|user|who"
_GOOD = "good|item|object|asset|resource|what"

_WORDS = {
    "agent": _nouns(f"{_AGENT}|respondent|voter"),
    "name": "name|names|name1|name2|your name|full name|first name|last name|surname|nom|nombre|nome|naam",
    "good": _nouns(_GOOD) + "|variable",
    "value": "value|values|valuation|valuations|utility|utilities|bid|bids|points|worth|rating|amount|matrix",
    "index": "#|id|index|idx|level 0|row|rowid|rowname|row.names|...1|no.|nr|nr.|response id|responseid|collector id",
    "serial": "lot|no|number|ref|ref.|pos|pos.|s/n",
    "time": "timestamp|time stamp|start time|completion time|last modified time|submitted at|created at|date submitted",
    "date": "date|time|datetime|submitted|created|updated|start date|end date|startdate|enddate|recordeddate",
    "remark": "remark|remarks|note|notes|comment|comments|description|descriptions|feedback|quiz feedback|"
    "email|e mail|email address|e mail address|username|ip address|ipaddress",
    "contact": "phone number|telephone number|postcode|zip code",
    "form": "score|total score|status|progress|finished|duration in seconds",
    "total": "total|totals|sum|sums|grand total|row total|column total|row sum|total points|total value|sum of values|"
    "total bid|total bids|total amount|total utility|total valuation|sum of points|points total|check sum|checksum|"
    "combined|summe|gesamt|somme|suma|totale|totaal|итого|合计|合計|\N{GREEK SMALL LETTER SIGMA}",
    "subtotal": "subtotal|sub total",
    "average": "average|mean|avg",
    "entitlement": "entitlement|entitlements|agent weight|share of estate|share of the estate|inheritance share|"
    "percentage|percent|capacity|capacities",
    "share": "share|shares|weight|weights|stake|ownership|priority|quota|budget|budgets",  # each may be a good too
    "copies": "copies|quantity|qty|multiplicity",
    "figure": "appraisal|appraised|estimate|estimated|high estimate|low estimate|high bid|low bid|highest|lowest|"
    "maximum|minimum|median|spent|unspent|unused|difference|left over|sold for|fmv|mms|maximin share",
    "fact": "age|price|prices|count|supply|remaining|used|check|reserve|year|high|low|spread|range|prop",
    "chore": _nouns("chore") + "|bads|cost|costs|cost matrix|disutility|disutilities|disvalue|burden",
    "rank": "rank|ranks|ranking|rankings|preference order|orders|position|choice",
    "bundle": "bundle|bundles|subset|subsets|bitmask|mask|masks|coalition",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split("|")}
_FIGURE = "value|valuation|worth|price|cost|appraisal|estimate|bid|bids|offer|points|pts|share|total|sum|amount"
_QUALIFIER = (
    "estimated|est|appraised|assessed|market|fair|probate|insured|insurance|replacement|resale|retail|sale|purchase|"
    "reserve|asking|starting|current|approx|highest|lowest|top|best|winning|max|min|maximum|minimum|average|avg|mean|"
    "median|net|gross|overall|used|spent|left|remaining|unused|allocated|assigned|available|given|equal|proportional|"
    "number|second|of|the|in|per|each|all|heir|person|agent|estate|due|usd|eur|gbp"
)
"""A heading of figures and qualifiers alone, such as `Highest bid` or `Points used`, names no agent and no good."""
ENDINGS = {
    "serial": re.compile(r" (?:no\.?|number|#)$", re.IGNORECASE),
    "fact": re.compile(r"(?<!'s) (?:price|(?i:value|valuation|estimate|appraisal|cost|bid))$"),
    "hint": re.compile(r"(?i) (?:price|value|worth|estimate|quote|bid|share|total|points)\b[^(]*$| (?:left|for)$"),
}
"""Otherwise the last word tells, as in `Book value`. But `Amy Price` and `Jo's bid` may be agents."""
_FIGURES, _QUALIFIERS = set(_FIGURE.split("|")), set(_QUALIFIER.split("|"))
_NUMBERED_STARTS = {word[:2] for word in _ROLES if word[-1].isdigit()}
_WITH_UNIT = {"entitlement": "share"} | {role: role for role in ("hint", "total", "share", "figure", "fact", "time")}
"""What is left of a role when more follows in brackets, as in `Total (must be 100)`."""
_SIGNS = re.compile(r"[-_\s:()\[\]%?*$€£]+")
HINT = re.compile(rf"(?<![a-z])(?:{_FIGURE})(?![a-z])", re.IGNORECASE)
_NOUN = f"(?:{_AGENT}|{_GOOD}|name|id|index|value|valuation)s?"
_CORNER = re.compile(rf"|unnamed: 0|{_NOUN}(?:[ _/\\-]+{_NOUN})*", re.IGNORECASE)


@lru_cache(maxsize=1 << 17)
def role_of(label: str) -> str:
    """A key of `_WORDS` or `ENDINGS`, or "" for an ordinary name."""
    if label[-1:].isdigit() and label.count(" ") < 2 and label[:2].lower() not in _NUMBERED_STARTS:  # there may be many
        return "index" if label.startswith("Unnamed: ") else ""
    plain = _SIGNS.sub(" ", label.lower()).strip()
    words = set(plain.replace(".", " ").split())
    is_figure = len(words) > 1 and words & _FIGURES and words - _FIGURES <= _QUALIFIERS
    role = _ROLES.get(plain) or (
        "figure" if is_figure else next((k for k, end in ENDINGS.items() if end.search(label)), "")
    )
    return role if role or "(" not in label else _WITH_UNIT.get(role_of(label.partition("(")[0].strip()), "")


def is_corner(cell: str | None) -> bool:
    """Whether it is what the top left cell holds when it stands over names and beside names."""
    return cell is not None and (bool(_CORNER.fullmatch(cell)) or role_of(cell) in ("index", "agent"))


def may_be_a_good(label: str) -> bool:
    """A `player` may be a record player."""
    return label.lower().rstrip("s") in ("player", "member", "user", "object", "asset", "resource")


def is_doubtful(name: str, noun: str) -> bool:
    """Whether an "agent" or a "good" of this name may well be none."""
    if (role := role_of(name)) in ("agent", "name"):
        return noun == "good" and not may_be_a_good(name)
    return role not in ("", "good", "date", "remark", "form", "bundle") and (role != "value" or noun == "agent")


def is_word(cell: object) -> bool:
    """A quick test, for data that seldom holds any."""
    return isinstance(cell, str) and cell[:1].isalpha() and not cell.startswith(("eps", "\u03b5", "\u03f5"))
