"""How large an instance may be."""

from efx_symbolic.instances.valuations import refuse_large_table
from efx_symbolic.runtime.errors import InputError

MAX_FILE_BYTES = 200_000_000
MAX_VALUES = 10_000_000


def refuse_large_instance(agents: int, goods: int, *, tables: int = 0) -> None:
    """A short file can describe a huge instance, since it may omit values. A table has one for each bundle."""
    refuse_large_table(goods if tables else 0)
    if (agents - tables) * goods + (tables << goods) > MAX_VALUES:
        raise InputError(f"{agents:,} agents and {goods:,} goods need more than the limit of {MAX_VALUES:,} values")


def refuse_many_cells(cells: int) -> None:
    if cells > MAX_VALUES:
        raise InputError(f"the table has more than the limit of {MAX_VALUES:,} cells")
