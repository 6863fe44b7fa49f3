"""Split CSV, TSV and similar text into cells."""

import csv
import re
from itertools import islice

from efx_symbolic.instances.readers.cells.contents import looks_like_value
from efx_symbolic.instances.readers.cells.grid import Grid, Row
from efx_symbolic.instances.readers.limits import refuse_many_cells
from efx_symbolic.instances.readers.reading import Reading
from efx_symbolic.runtime.errors import InputError

_DELIMITERS = "\t;|,"  # on a tie the earlier wins, since a comma may be part of a number
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*', re.IGNORECASE)
_RULE = re.compile(r":?[-+=]{3,}:?|```.*")  # a line or a fence of a Markdown table
_QUOTED_OR_GAP = re.compile(r'(?<!\S)("(?:[^"]|"")*+")|[^\S\n]++($)?', re.MULTILINE)
_SAMPLE_LINES, _SAMPLE_WIDTH = 50, 400
_CHATTER = re.compile(r'[^,;\t|":]*[:=]\s*$|(?i:(?:number of )?(?:agent|good|item)s): *\d+ *$|\[\d+ rows x \d+ col')
_MARK = re.compile(rf"\s*(?:#|//|%[% ]|(?i:n|m|seed) ?=|{_CHATTER.pattern})")
_NUMBERED = re.compile(r"# ?[0-9]+")
_REMARKED = re.compile(r"^([-+0-9.,;\s]*[0-9.])\s+(?:#|//) [^,;\t|]*$")
_LABEL = r"(?=[0-9 ]*[^\W\d])[\w '.()-]+?(?:\[\w+\])?"
_LABELLED = re.compile(rf"({_LABEL}) ?(?::\s|=|->|:(?=[(\[]))" r"\s*+[{(\[]?([^{}()\[\]:=]*+)[])}]?[,;]?")


def split_text(text: str, reading: Reading) -> Grid:
    lines, delimiter = text.split("\n"), reading.delimiter
    if declared := _DECLARED.fullmatch(lines[0]):
        delimiter, lines[0] = delimiter or declared[1], ""
    if "#" in text or "//" in text:
        lines = [_REMARKED.sub(r"\1", line) for line in lines]
    labels = _take_labels(lines)
    delimiter = {"tab": "\t", "\\t": "\t", "space": " "}.get(delimiter or "", delimiter) or _detect_delimiter(lines)
    if len(delimiter) != 1 or delimiter in '"\n\r':
        raise InputError(f"the delimiter must be one character, 'tab' or 'space', not {delimiter!r}")
    if delimiter == " ":
        lines = _single_spaced(lines)
    refuse_many_cells(len(lines) + sum(line.count(delimiter) for line in lines))
    # Someone who lines up the columns leaves spaces after a closing quote, which strict CSV forbids.
    # So the quoting is checked on a copy without them, and the cells are taken from the text as it stands.
    padding = re.compile(rf'" +(?={re.escape(delimiter)}|$)', re.MULTILINE)
    is_padded = delimiter != " " and bool(padding.search(text))
    if is_padded:
        _rows([padding.sub('"', line) for line in lines], delimiter, strict=True)
    rows = [row for row in _rows(lines, delimiter, strict=not is_padded) if not all(map(_RULE.fullmatch, row.filled()))]
    rows = [Row(row.number, [labels[row.number], *row.cells]) if row.number in labels else row for row in rows]
    plain = next((row for row in reversed(rows) if not _MARK.match(row.cells[0])), None)
    comments = {row.number: row for row in rows if _is_comment(row, plain or row, lines, delimiter)}
    return Grid([row for row in rows if row.number not in comments], delimiter, comments=list(comments.values()))


def _take_labels(lines: list[str]) -> dict[int, str]:
    """Cut `Agent 1:` or `v =` off each line, unless these are the first cells of a table such as `Lot: 1,60,25`."""
    labels: dict[int, re.Match[str]] = {}
    for at, line in enumerate(lines):
        if not _MARK.match(line) and (parts := _LABELLED.fullmatch(line.strip())):
            labels[at] = parts
        elif line.strip() and not _MARK.match(line) and (labels or any(mark in line for mark in _DELIMITERS)):
            return {}
    if len({parts[1] for parts in labels.values()}) == 1 < len(labels):
        return {}
    for at, parts in labels.items():
        lines[at] = parts[2]
    return {at + 1: parts[1] for at, parts in labels.items() if parts[2]}


def _is_comment(row: Row, plain: Row, lines: list[str], delimiter: str) -> bool:
    """`#1` is a name. So are `#Ann` and `# Ann`, in a row that is shaped and spaced like the `plain` one."""
    first = row.cells[0]
    if not _MARK.match(lines[row.number - 1].lstrip('"')) or _NUMBERED.fullmatch(first) or first == "#N/A":
        return False
    if len(row.cells) == 1 or "=" in first or first.isalpha() or _CHATTER.match(lines[row.number - 1]):
        return True
    is_prose = len(first) > 1 and ", " in lines[row.number - 1] and ", " not in lines[plain.number - 1]
    is_unlike = not 1 < row.extent() <= len(plain.cells) or len(row.cells) < plain.extent()
    return first.lstrip("#/%")[:1] in ("", " ") and (delimiter == " " or is_prose or is_unlike or "=" in row.cells[1])


def _single_spaced(lines: list[str]) -> list[str]:
    """The csv module knows one delimiter, and here any run of spaces and tabs outside quotes is one."""
    if not any('"' in line for line in lines):
        return [" ".join(line.split()) for line in lines]
    return _QUOTED_OR_GAP.sub(lambda part: part[1] or " " * (part[2] is None), "\n".join(lines)).split("\n")


def _rows(lines: list[str], delimiter: str, *, strict: bool) -> list[Row]:
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True, strict=strict)
    rows, number = [], 1
    try:
        for cells in reader:
            rows.append(Row(number, list(map(str.strip, cells))))
            number = reader.line_num + 1
    except csv.Error as error:
        cause = "a quotation mark is never closed" if "end of data" in str(error) else error
        raise InputError(f"line {number}: not valid CSV: {cause}") from None
    return rows


def _detect_delimiter(lines: list[str]) -> str:
    """The one that leaves the most digits in cells that look like values."""
    sample = [line[:_SAMPLE_WIDTH] for line in islice(filter(str.strip, lines), _SAMPLE_LINES)]
    sample = [line for line in sample if not line.startswith(("# ", "//", "% "))] or sample

    def score(delimiter: str) -> tuple[int, int]:
        rows = [next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) for line in sample]
        split = [cells for cells in ([cell.strip() for cell in row if cell.strip()] for row in rows) if len(cells) > 1]
        values = "".join(cell for cells in split for cell in cells if looks_like_value(cell) and cell[-1] != ",")
        return sum(map(str.isdigit, values)), sum(len(row) > 1 for row in rows)

    scores = {delimiter: score(delimiter) for delimiter in _DELIMITERS if any(delimiter in line for line in sample)}
    best = max(scores, key=scores.__getitem__, default=",")
    digits, split_lines = scores.get(best, (0, 0))
    return " " if not digits and split_lines * 2 <= len(sample) and score(" ")[0] else best
