"""A program that turns the XLS workbook on its standard input into lines of JSON.

calamine lays each sheet out whole in memory, and a damaged file can abort it. So it runs in a
process of its own, with a ceiling on memory and time, and imports nothing of the registry.
"""

import io
import json
import resource
import sys
from contextlib import suppress
from datetime import date

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

MAX_MEMORY, MAX_SECONDS = 500 * 1024 * 1024, 120


def _shown(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return f"{value:.15G}"
    return value.isoformat().removesuffix("T00:00:00") if isinstance(value, date) else str(value)


def main() -> None:
    with suppress(ValueError):  # a lower ceiling is already in force
        resource.setrlimit(resource.RLIMIT_CPU, (MAX_SECONDS, MAX_SECONDS))
        resource.setrlimit(resource.RLIMIT_DATA, (MAX_MEMORY, MAX_MEMORY))
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        is_hidden, merged = about.visible != SheetVisibleEnum.Visible, sheet.merged_cell_ranges
        print(json.dumps({"name": about.name, "hidden": is_hidden, "merged": merged or []}))
        for number, values in enumerate(sheet.to_python(skip_empty_area=False), start=1):
            cells = [_shown(value) for value in values]
            while cells and not cells[-1].strip():
                cells.pop()
            if cells:
                numbers = [at for at, value in enumerate(values) if type(value) in (int, float)]
                dates = [at for at, value in enumerate(values) if isinstance(value, date)]
                print(json.dumps([number, cells, numbers, dates]))


if __name__ == "__main__":
    main()
