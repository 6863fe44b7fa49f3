"""A table with one row for each agent and good, whose columns may stand in any order."""

from efx_symbolic.instances.readers.layout import rules
from efx_symbolic.instances.readers.layout.columns import is_added
from efx_symbolic.instances.readers.layout.lines import Layout, Line
from efx_symbolic.instances.readers.names import known_names
from efx_symbolic.instances.readers.words import may_be_a_good

_MOST_COLUMNS = 20
_OF_AGENTS = ("agent", "name", "index")
_OF_GOODS = ("good", "chore", "bundle")
_OF_VALUES = ("value", "chore", "rank")


def find_long_form(layout: Layout) -> tuple[Line, Line, Line] | None:
    """It is known by its headings, or by two columns of words in which the agents recur."""
    if not 3 <= len(layout.kept["column"]) <= _MOST_COLUMNS or layout.reading.row_names is not None:
        return None
    chosen = layout.names and layout.names.at
    columns = [column for column in layout.lines("column") if not is_added(column) or column.at == chosen]
    words = [column for column in columns if column.is_text()]
    numbers = [column for column in columns if column not in words]
    if not numbers:
        return None
    values = next(iter(_by_role(numbers, _OF_VALUES)), numbers[-1])
    numbers.remove(values)
    is_headed = values.role in _OF_VALUES
    # Under such a heading numbers may name agents and goods too, unless the table starts with a column of names.
    is_wide = columns[0] in words and not columns[0].repeats() and columns[0].role != "good"
    labels = words + numbers if is_headed and not is_wide else words
    # The candidates, with the likeliest first.
    agents = [column for column in words + numbers if column.at == chosen] + _by_role(labels, _OF_AGENTS)
    goods = _by_role(labels, _OF_GOODS)
    agents += [column for column in words if column not in goods[:1]]
    if not agents:
        return None
    is_third = is_headed and len(columns) == 3 and agents[0] is columns[0] and agents[0].repeats()
    goods = [column for column in goods + words + (numbers if is_third else []) if column is not agents[0]]
    if not goods:
        return None
    agent, good = agents[0], goods[0]
    is_all = set(numbers) <= {agent, good}
    has_goods = good.role in _OF_GOODS and (good in words or (is_all and not may_be_a_good(good.name)))
    if (is_headed and has_goods) or (agent.repeats() and (is_all or is_headed)):
        return (good, agent, values) if layout.reading.transpose else (agent, good, values)
    return None


def _by_role(columns: list[Line], roles: tuple[str, ...]) -> list[Line]:
    return [column for role in roles for column in columns if column.role == role]


def sort_out_long_form(layout: Layout, form: tuple[Line, Line, Line], skip: list[str]) -> None:
    """Leave its three columns, and the rows of values. `skip` names agents and goods to leave out."""
    used = [column.at for column in form]
    rules.sort_out("other column", [column for column in layout.lines("column") if column.at not in used])
    rules.sort_out("long form", list(form))
    layout.names, layout.long_form = form[0], form
    pairs = dict(zip(layout.kept["row"], zip(form[0].cells, form[1].cells, strict=True), strict=True))
    if skip:
        left_out = set(known_names(skip, {name for pair in pairs.values() for name in pair}, "--skip"))
        layout.skip("row", [at for at, pair in pairs.items() if left_out.intersection(pair)])
    rules.sort_out("long row", [Line(layout, "row", at) for at in layout.kept["row"] if "" in pairs[at]])
    layout.kept["column"] = [form[2].at]
