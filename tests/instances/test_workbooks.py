import datetime
import random
import re
import zipfile

import openpyxl
import pytest

from efx_symbolic.instances.readers import load_instance
from efx_symbolic.instances.readers.decode import text
from efx_symbolic.runtime.errors import InputError

ROWS = [["agent", "piano", "sofa"], ["Zoë", 0.1, 1.234], ["Bo", "1/3", None]]
EXPECTED = load_instance({"Zoë": {"piano": "0.1", "sofa": "1.234"}, "Bo": {"piano": "1/3"}})
SHEET = "xl/worksheets/sheet1.xml"


def saved(folder, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(folder / "book.xlsx")
    return folder / "book.xlsx"


def rewrite(path, member, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts[member] = change(parts[member])
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)


def test_a_table_anywhere_in_the_workbook(tmp_path):
    assert load_instance(saved(tmp_path, Values=ROWS)) == EXPECTED
    offset = [["The estate"], [], *([None, *row] for row in ROWS)]
    assert load_instance(saved(tmp_path, About=[["Read me"]], Values=offset, Empty=[])) == EXPECTED


def test_several_tables_need_a_choice(tmp_path):
    path = saved(tmp_path, Old=[[1, 2]], New=ROWS)
    with pytest.raises(InputError, match="'Old', 'New'; choose one with --sheet"):
        load_instance(path)
    with pytest.raises(InputError, match="no sheet 'Newer'"):
        load_instance(path, sheet="Newer")
    assert load_instance(path, sheet="New") == EXPECTED


@pytest.mark.parametrize(
    ("cell", "cause"),
    [(-1, "negative"), (True, "not a number"), (datetime.date(2024, 1, 3), "2024-01-03"), ("=1+1", "no saved value")],
)
def test_bad_cells(tmp_path, cell, cause):
    with pytest.raises(InputError, match=f"sheet 'Values', cell C4.*{cause}"):
        load_instance(saved(tmp_path, Values=[*ROWS, ["Cy", 1, cell]]))


def test_a_formula_is_read_by_its_saved_value(tmp_path):
    path = saved(tmp_path, Values=[[1, "=1+1"]])
    rewrite(path, SHEET, lambda xml: xml.replace(b"<v />", b"<v>7</v>").replace(b"<v></v>", b"<v>7</v>"))
    assert load_instance(path) == load_instance([[1, 7]])


def with_formulas(folder, *cells, stale=True):
    """A row of cells as they are written in the file."""
    path = saved(folder, Values=[[1]])
    rewrite(path, SHEET, lambda xml: xml.replace(b"</row>", "".join(cells).encode() + b"</row>"))
    rewrite(path, "xl/workbook.xml", lambda xml: xml if stale else xml.replace(b'fullCalcOnLoad="1"', b""))
    return path


def test_formulas_that_were_never_calculated(tmp_path, load):
    zero, seven, empty = "<c><f>500*2</f><v>0</v></c>", "<c><f>3+4</f><v>7</v></c>", '<c t="str"><f>""</f><v/></c>'
    for cell, stale in ((zero, True), (empty, True), ('<c t="str"><f>"5"</f></c>', False)):
        with pytest.raises(InputError, match="cell B1: the formula has no saved value"):
            load(with_formulas(tmp_path, cell, stale=stale))
    assert load(with_formulas(tmp_path, zero, empty, seven, stale=False)) == (load_instance([[1, 0, 0, 7]]), [])
    assert "cell B1: the 0 saved with this formula" in load(with_formulas(tmp_path, zero, seven))[1][0]


def test_rows_and_cells_in_any_order(tmp_path):
    def reverse(tag, xml):
        parts = re.findall(rb"<%b .*?</%b>" % (tag, tag), xml)
        return xml.replace(b"".join(parts), b"".join(reversed(parts)))

    path = saved(tmp_path, Values=ROWS)
    rewrite(
        path, SHEET, lambda xml: re.sub(rb"<row .*?</row>", lambda row: reverse(b"c", row[0]), reverse(b"row", xml))
    )
    assert load_instance(path) == EXPECTED
    rewrite(path, SHEET, lambda xml: xml.replace(b'r="B3"', b'r="B2"'))
    with pytest.raises(InputError, match="cell B2 is stored twice"):
        load_instance(path)


def marked(folder, rows, change):
    book = openpyxl.load_workbook(saved(folder, Values=rows))
    change(book["Values"])
    book.save(folder / "book.xlsx")
    return folder / "book.xlsx"


@pytest.mark.parametrize("block", ["B2:C2", "B2:B3", "B1:C1", "A2:A3", "A3:C3"])
def test_merged_cells_in_the_table_are_refused(tmp_path, block):
    with pytest.raises(InputError, match=f"sheet 'Values': the cells {block} are merged"):
        load_instance(marked(tmp_path, ROWS, lambda sheet: sheet.merge_cells(block)), warn=lambda _: None)


def test_merged_names_of_the_long_form_are_refused(tmp_path):
    rows = [["agent", "good", "value"], ["Ann", "desk", 5], [None, "lamp", 1]]
    with pytest.raises(InputError, match="A2:A3 are merged"):
        load_instance(marked(tmp_path, rows, lambda sheet: sheet.merge_cells("A2:A3")))


def test_merged_cells_that_hide_no_value_are_read(tmp_path, load):
    titled = marked(tmp_path, [["The estate"], *ROWS], lambda sheet: sheet.merge_cells("A1:C1"))
    assert load(titled) == (EXPECTED, [])
    spaced = [[*row[:2], None, row[2]] for row in ROWS]
    doubled = marked(tmp_path, spaced, lambda sheet: [sheet.merge_cells(f"B{row}:C{row}") for row in (1, 2, 3)])
    assert load(doubled) == (EXPECTED, [])


def test_what_is_hidden_is_read_and_reported(tmp_path, load):
    def hide(sheet):
        sheet.row_dimensions[4].hidden = True
        sheet.column_dimensions.group("D", "E", hidden=True)

    path = marked(tmp_path, [[*ROWS[0], "x", "y"], [*ROWS[1], 1, 1], [*ROWS[2], 1, 1], ["Cy", 1, 1, 1, 1]], hide)
    instance, warnings = load(path)
    assert (len(instance.agents), len(instance.goods)) == (3, 4)
    assert "sheet 'Values' has hidden rows or columns" in warnings[0]
    assert load(path, skip="Cy,x,E")[0] == EXPECTED


def test_a_hidden_sheet_is_reported(tmp_path, load):
    def add(sheet):
        old = sheet.parent.create_sheet("Old")
        old.append([1, 2])
        old.sheet_state = "hidden"

    path = marked(tmp_path, ROWS, add)
    instance, (warning,) = load(path)
    assert instance == EXPECTED and "1 hidden sheet ('Old')" in warning and "--sheet" in warning
    assert load(path, sheet="Old") == (load_instance([[1, 2]]), [])


def test_the_workbook_of_a_form(tmp_path, load):
    extra = [["ID", "Start time"], [1, datetime.datetime(2026, 1, 5, 9)], [2, datetime.datetime(2026, 1, 5, 10)]]
    assert load(saved(tmp_path, Values=[more + row for more, row in zip(extra, ROWS, strict=True)]))[0] == EXPECTED


def test_a_workbook_that_unpacks_past_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(text, "MAX_FILE_BYTES", 10**6)
    path = saved(tmp_path, Values=ROWS)
    rewrite(path, SHEET, lambda xml: xml + b" " * 10**6)
    assert path.stat().st_size < 10**4
    with pytest.raises(InputError, match="unpacks to more than"):
        load_instance(path)


def test_damaged_workbooks_are_refused(tmp_path):
    rng = random.Random(0)
    for member in (SHEET, "xl/workbook.xml", "[Content_Types].xml"):
        path = saved(tmp_path, Values=ROWS)
        rewrite(path, member, lambda xml: xml[: rng.randrange(len(xml))])
        with pytest.raises(InputError, match="not a readable xlsx"):
            load_instance(path)
    path.write_bytes(path.read_bytes()[:100])
    with pytest.raises(InputError, match="not a readable xlsx"):
        load_instance(path)
