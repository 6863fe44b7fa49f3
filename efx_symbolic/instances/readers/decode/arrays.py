"""Arrays as programs print them, and as NumPy saves them. Nothing is evaluated or unpickled."""

import io
import re

from efx_symbolic.instances.readers.decode.containers import as_plain
from efx_symbolic.instances.readers.exact.decimals import NumberText
from efx_symbolic.instances.readers.limits import refuse_many_cells
from efx_symbolic.instances.readers.names import quoted
from efx_symbolic.runtime.errors import InputError

_AROUND = re.compile(
    r"\A(?:\s*+(?:#.*|[^\W\d][\w ]*+(?:\[[0-9]+\])?[=:]))++|(?:#|//|^%|^```|^>>>).*|"
    r"\b(?:np\.|numpy\.|torch\.)?(?:array|matrix|tensor)\(|(?:, *+\n? *+dtype=[\w.]+)?\)|;(?=\s*+\Z)",
    re.MULTILINE | re.IGNORECASE,
)
"""Comments, a name in front, and the call around an array."""
_NOISE = re.compile(r"\bnp\.\w+[0-9]\(|\A\s*\[,1\].*")
_ROW_OF_R = re.compile(r"^ *\[[0-9]+,\](.*)", re.MULTILINE)
_ROW = r"\[[-+0-9.eE/,;\s]*+\]"
_MATRIX = rf"\[(?:\s*+{_ROW}\s*+,?)++\s*+\]"


def printed_rows(text: str) -> list[list[NumberText]] | list[NumberText] | None:
    """A matrix or a vector in brackets, as NumPy, PyTorch, R or MATLAB print it. None for other text."""
    if not re.search(r"[{[]", text[:4000]):
        return None
    text = _ROW_OF_R.sub(r"[\1]", _NOISE.sub("", text))
    bare = _AROUND.sub("", text).translate(str.maketrans("{}", "[]")).strip()
    if bare.startswith("[") and "..." in bare:
        raise InputError("the array was printed with ... in place of some values; save it whole, as numpy.save does")
    if re.match(rf"\[?\s*+{_MATRIX}[\s,]*+\[", bare):
        raise InputError("another matrix follows the first, but a file holds one instance")
    if not re.fullmatch(rf"{_MATRIX}|{_ROW}(?:,? *+\n\s*+{_ROW})*+", bare) or re.search(r",0[0-9]", bare):
        return None
    lines = [line.strip().removesuffix(",") for row in re.findall(_ROW, bare) for line in row[1:-1].split(";")]
    rows = [[NumberText(cell.strip()) for cell in line.split("," if "," in line else None)] for line in lines]
    return rows if len(rows) > 1 or re.fullmatch(_MATRIX, bare) else rows[0]


def saved_arrays(data: bytes) -> object:
    """The array of a .npy file, or those of a .npz file by their names. A lone array needs no name."""
    import numpy as np

    try:
        saved = np.load(io.BytesIO(data), allow_pickle=False)
        arrays = {"": saved} if isinstance(saved, np.ndarray) else dict(saved)
        size = sum(max(array.size, *array.shape, 0) for array in arrays.values())
    except Exception as error:  # NumPy lets through whatever a damaged part causes
        cause = "it holds pickled objects, which are never loaded" if "pickle" in str(error) else quoted(str(error))
        raise InputError(f"not a readable NumPy file: {cause}; save an array of numbers") from None
    refuse_many_cells(size)
    if any(array.ndim > 2 for array in arrays.values()):
        raise InputError("an array has more than two dimensions, but a file holds one instance")
    named = {name: as_plain(array) for name, array in arrays.items()}
    return named.popitem()[1] if len(named) == 1 else named
