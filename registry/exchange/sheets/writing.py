"""Writes CSV and XLSX as a stream, every cell as text that cannot run."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl.utils.cell import get_column_letter

from registry.exchange.sheets.formula_guard import guard, unguard

CONTENT_TYPES = {
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
MAX_XLSX_ROWS = 250_000  # more would unpack to more than an import takes
ROWS_PER_PIECE = 200
NOT_FOR_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")

_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATION = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SHEET = "xl/worksheets/sheet1.xml"
# Number format 49 is Text, so what is typed into the sheet later stays as typed too.
_PARTS = {
    "[Content_Types].xml": f"""<Types xmlns="{_SCHEMAS}/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
<Override PartName="/xl/workbook.xml" ContentType="{_TYPE}.sheet.main+xml"/>
<Override PartName="/xl/styles.xml" ContentType="{_TYPE}.styles+xml"/>
<Override PartName="/{_SHEET}" ContentType="{_TYPE}.worksheet+xml"/></Types>""",
    "_rels/.rels": f"""<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">
<Relationship Id="rId1" Type="{_RELATION}/officeDocument" Target="xl/workbook.xml"/>
</Relationships>""",
    "xl/_rels/workbook.xml.rels": f"""<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">
<Relationship Id="rId1" Type="{_RELATION}/worksheet" Target="worksheets/sheet1.xml"/>
<Relationship Id="rId2" Type="{_RELATION}/styles" Target="styles.xml"/></Relationships>""",
    "xl/workbook.xml": f"""<workbook {_MAIN} xmlns:r="{_RELATION}">
<sheets><sheet name="ELT" sheetId="1" r:id="rId1"/></sheets></workbook>""",
    "xl/styles.xml": f"""<styleSheet {_MAIN}>
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>
<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill>
<fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="3"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
<xf numFmtId="49" fontId="1" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"
applyAlignment="1"><alignment vertical="top" wrapText="1"/></xf></cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>""",
}


def write_sheet(
    file_format: str,
    headers: Sequence[str],
    rows: Iterable[Sequence[str]],
    dates: Collection[int] = (),
) -> Iterator[bytes]:
    """`dates` are the places of columns that a CSV file may leave to be read as dates."""
    return _xlsx(headers, rows) if file_format == "xlsx" else _csv(headers, rows, dates)


def _pieces(rows: Iterable[Any]) -> Iterator[list[Any]]:
    remaining = iter(rows)
    return iter(lambda: list(islice(remaining, ROWS_PER_PIECE)), [])


def _csv(
    headers: Sequence[str], rows: Iterable[Sequence[str]], dates: Collection[int]
) -> Iterator[bytes]:
    yield "\ufeff".encode()  # without it Excel takes the file for Windows-1252
    for piece in _pieces(chain([headers], rows)):
        text = io.StringIO()
        csv.writer(text).writerows(
            [guard(cell) if cell and at not in dates else cell for at, cell in enumerate(row)]
            for row in piece
        )
        yield text.getvalue().encode(errors="replace")


class _Pipe(io.RawIOBase):
    """Has no `seek`, so `zipfile` writes each part straight through."""

    def __init__(self) -> None:
        self.written = bytearray()

    def write(self, data: Any) -> int:
        self.written += data
        return len(data)

    def drain(self) -> bytes:
        written, self.written = self.written, bytearray()
        return bytes(written)


def _xlsx(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[bytes]:
    pipe = _Pipe()
    with ZipFile(pipe, "w", ZIP_DEFLATED) as archive:
        for name, content in _PARTS.items():
            archive.writestr(name, _DECLARATION + content)
        with archive.open(_SHEET, "w") as sheet:
            sheet.write(
                f'{_DECLARATION}<worksheet {_MAIN}><sheetViews><sheetView workbookViewId="0">'
                '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
                f'</sheetView></sheetViews><cols><col min="1" max="{len(headers)}" width="26" '
                f'customWidth="1" style="1"/></cols><sheetData>{_row(1, headers, 2)}'.encode()
            )
            for piece in _pieces(enumerate(rows, start=2)):
                sheet.write("".join(_row(number, row, 1) for number, row in piece).encode())
                yield pipe.drain()
            sheet.write(b"</sheetData></worksheet>")
    yield pipe.drain()


def _row(number: int, cells: Sequence[str], style: int) -> str:
    written = "".join(
        f'<c r="{get_column_letter(column)}{number}" s="{style}" t="inlineStr">'
        f"<is><t>{_text(cell)}</t></is></c>"
        for column, cell in enumerate(cells, start=1)
        if cell
    )
    return f'<row r="{number}">{written}</row>'


def _text(cell: str) -> str:
    if unguard(cell) != cell:  # a text cell needs no guard, unless an import would take one off
        cell = guard(cell)
    return escape(NOT_FOR_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", cell))
