"""Every filled cell is stored, quoted, returned, or counted as left out."""

import io
import re

import openpyxl
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from openpyxl.comments import Comment
from openpyxl.styles import Font

from registry.exchange.layout import Options
from registry.exchange.returned_rows import cells_to_return
from registry.exchange.rows import read_row
from registry.exchange.sheets.lines import Unreadable
from registry.exchange.table import Table
from tests.exchange.steps import as_bytes, hex_of

HEADERS = [
    "Owner", "Telephone", "Telemóvel", "Fax", "Contact 1", "Contact 2", "Tel 2", "Colour", "Obs.",
    "Motivo", "Status", "Battery", "Former owner", "Piloto", "Xyz", "OCC", "ELT 2 S/N", None,
]  # fmt: skip
# Each cell has a number of its own, by which it is traced.
FILLINGS = ["", "", "Texto {}", "912{}", "Rui - 912{}", "210000001 / 912{} (filho)", "99{}"]
cells = st.tuples(st.sampled_from(FILLINGS), st.sampled_from(["", "", "", "struck", "comment"]))
lines = st.tuples(st.sampled_from(["id", "id", "id", "", "bad"]), st.lists(cells, max_size=7))
sheets = st.tuples(
    st.lists(st.sampled_from(HEADERS), min_size=1, max_size=6, unique=True),
    st.lists(lines, min_size=1, max_size=4),
    st.booleans(),
)


def written(contents):
    book, numbers = openpyxl.Workbook(), iter(range(150_000, 200_000))
    book.active.append(["Título 150000"])
    next(numbers)
    for headers, rows, is_hidden in contents:
        sheet = book.create_sheet()
        sheet.sheet_state = "hidden" if is_hidden else "visible"
        sheet.append(["Hex ID", "Mark", *headers])
        for number, (kind, filled) in enumerate(rows, start=2):
            if kind:
                sheet.cell(number, 1, hex_of() if kind == "id" else "A0EDD")
                sheet.cell(number, 2, "CS-DZZ")
            for column, (filling, mark) in enumerate(filled, start=3):
                cell = sheet.cell(
                    number, column, filling.format(next(numbers)) if filling else None
                )
                if mark == "struck":
                    cell.font = Font(strike=True)
                elif mark:
                    cell.comment = Comment(f"Nota {next(numbers)}", "")
    return book, set(map(str, range(150_000, next(numbers))))


@settings(max_examples=60, deadline=None, phases=[Phase.reuse, Phase.generate])
@given(st.lists(sheets, min_size=1, max_size=2))
def test_what_goes_in_comes_out(contents):
    book, numbers = written(contents)
    table = Table(io.BytesIO(as_bytes(book)), Options(), fleet=False)
    try:
        table.find()
    except Unreadable as question:
        assert question.option == "columns"
        return
    kept = []
    for line in table.lines():
        row = read_row(line, table.layout)
        said = [row.answers, row.standing, [str(finding.message) for finding in row.findings]]
        kept.append(cells_to_return(line, table.layout) if row.outcome else said)
    missing = numbers - set(re.findall(r"15\d{4}(?!\d)", str(kept)))
    # What is left out is counted under its own sheet and column.
    counted = {}
    for each in table.layout.left_out:
        key = each["sheet"], each["letter"]
        counted[key] = counted.get(key, 0) + each["cells"]
    for sheet in book:
        for column in sheet.columns:
            texts = [f"{text}" for c in column for text in (c.value, c.comment and c.comment.text)]
            lost = sum(any(number in text for number in missing) for text in texts)
            assert lost <= counted.get((sheet.title, column[0].column_letter), 0)
