"""Tables without IDs that list aircraft by their marks, such as a sheet of contacts."""

from beacons.marks import mark_key
from registry.exchange.contents import holds_a_telephone
from registry.exchange.layout import Layout
from registry.exchange.sheets.lines import Line
from registry.records.answers.values import clean_line

MARK = "aircraft.mark"
MAX_LINES, MAX_FOR_A_MARK, MAX_LENGTH = 50_000, 10, 1_000


def mark_in(line: Line, layout: Layout) -> str:
    place = layout.paths.index(MARK) if MARK in layout.paths else len(line.cells)
    return mark_key("".join(line.cells[place : place + 1])[:20])


class SideTables:
    """A line that has a telephone number, or stands among endings, joins its aircraft's rows."""

    def __init__(self, marks: set[str]) -> None:
        self.marks = marks - {""}  # those of the file's beacons
        self.notes: dict[str, list[str]] = {}
        self.headings: dict[str, str] = {}
        self.count = 0

    def takes(self, line: Line, layout: Layout) -> bool:
        mark = mark_in(line, layout)
        if mark not in self.marks or line.struck or line.struck_words:
            return False
        if line.heading:
            self.headings[mark] = line.heading
        elif not any(map(holds_a_telephone, line.cells)):
            return False
        cells = (*enumerate(line.cells), *line.comments)
        note = "; ".join(f"{layout.name_of(place)}: {cell}" for place, cell in cells if cell)
        notes = self.notes.setdefault(mark, [])
        if len(note) > MAX_LENGTH or len(notes) == MAX_FOR_A_MARK or self.count == MAX_LINES:
            return False
        notes.append(clean_line(note))
        self.count += 1
        return True

    def added_to(self, line: Line, layout: Layout) -> Line:
        if (mark := mark_in(line, layout)) not in self.notes:
            return line
        heading = line.heading or self.headings.get(mark, "")
        return line._replace(notes=self.notes[mark], heading=heading)
