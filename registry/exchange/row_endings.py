"""Only a status, a known reason or a date of ending ends a row. Any other sign of it is a doubt."""

from collections.abc import Callable
from typing import Any

from beacons.filing import Reason
from beacons.findings import Level
from beacons.text import Text
from registry.exchange.cells import NOTHING, choice_in
from registry.exchange.columns import FREE_TEXTS, HEX_ID
from registry.exchange.contents import speaks_of_ending
from registry.exchange.headers import IN_USE, OF_ENDING
from registry.exchange.layout import Layout
from registry.exchange.sheets.lines import Line
from registry.exchange.spellings import yes_and_no
from registry.records.answers.values import clean_line, fold
from registry.records.models import Registration

ACTIVE, REPLACED, DEREGISTERED = Registration.Status.values
ENDING = ("replaced_by", "ended_at", "reason", "erased_at")
MAX_QUOTED, MAX_REASON = 300, 2_000


class Ending:
    """What one row says about whether its registration has ended."""

    def __init__(self, line: Line, layout: Layout) -> None:
        self.line, self.layout = line, layout
        self.said: list[tuple[int, str]] = []  # the row's free texts, by place
        self.reason: tuple[int, str] | None = None
        self.ticked: tuple[int, str] | None = None  # a yes under "Avförd", or a no under "Activo"
        self.sign: tuple[int, str] | None = None  # a cell that would have ended it, if it could
        self.is_status_unread = False

    def takes(self, place: int, path: str, text: str) -> bool:
        """False leaves the cell to be read as usual."""
        if path == "reason":
            self.reason = place, text
            return True
        if path in FREE_TEXTS:
            self.said.append((place, text))
        hint = self.layout.hint_at(place)
        yes = yes_and_no().get(fold(text) or text) if hint in (IN_USE, OF_ENDING) else None
        if hint == OF_ENDING and yes is None and choice_in("status", text) == DEREGISTERED:
            yes = True
        if yes is not None and yes == (hint == OF_ENDING):
            self.ticked = place, text
        return yes is not None

    def could_not_read(self, place: int, path: str, text: str) -> None:
        if path == "status":
            self.said.append((place, text))
            self.is_status_unread = True
        elif path in ENDING:
            self.sign = place, text

    def settle(
        self, own: dict[str, Any], tell: Callable[[int, str, Text, Level], None]
    ) -> dict[str, Any]:
        """Takes the status out of `own`, with an ended row's reason and remarks."""
        status = own.pop("status", ACTIVE if self.is_status_unread else "")
        if self.reason:
            is_dated = bool(self.ticked) or any(name in own for name in ENDING)
            self._take_reason(own, *self.reason, has_ended=status != ACTIVE if status else is_dated)
        ending = [name for name in ENDING if name in own]
        if (ending or self.ticked) and not status:
            status = REPLACED if "replaced_by" in own else DEREGISTERED
        if status not in ("", ACTIVE):
            renamed = {"reason": "end_reason", "remarks": "end_remarks"}
            return {"status": status} | {
                new: own.pop(old) for old, new in renamed.items() if old in own
            }
        self.sign = self.ticked or self.sign
        for name in ending:
            place = self.layout.place_of(name, self.line.beacon) or 0
            self.sign = place, self.line.cells[place]
            problem = Text("Only an ended registration has this, and the row is taken as active.")
            tell(place, "invalid", problem, Level.WARNING)
            del own[name]
        return {"status": ACTIVE}

    def _take_reason(self, own: dict[str, Any], place: int, text: str, has_ended: bool) -> None:
        """ "Motivo" may as well say why a form was sent."""
        reason = choice_in("reason", text)
        if reason and (has_ended or reason != Reason.OTHER):
            own["reason"] = reason
            return
        words = clean_line(text[:MAX_REASON])
        if has_ended:
            own["reason"] = Reason.OTHER.value
        else:
            words = f"{self.layout.name_of(place)}: {words}"
            self.said.append((place, text))
            if self.layout.hint_at(place) == OF_ENDING:
                self.sign = place, text
        own["remarks"] = "\n".join(filter(None, [words, own.get("remarks")]))

    def is_struck_through(self) -> bool:
        """The row as a whole, and not just a number that has changed."""
        line, layout = self.line, self.layout
        if not line.struck:
            return False
        own = [at for at, _column in layout.beacons[line.beacon] if any(line.cells[at : at + 1])]
        struck = [place for place in own if place in line.struck]
        names_it = {layout.place_of(path, line.beacon) for path in (HEX_ID, "aircraft.mark")}
        return not names_it.isdisjoint(struck) or 2 * len(struck) > len(own)

    def _speaks_of_it(self, cell: tuple[int, str]) -> bool:
        place, text = cell
        if place in self.layout.of_endings:
            return text.lower() not in NOTHING and yes_and_no().get(fold(text)) is not False
        return speaks_of_ending(text)

    def doubt(self) -> Text | None:
        """Why a row that stays active may have ended."""
        if self.is_struck_through():
            sign = Text("The row is struck through in the imported file.")
        elif self.line.heading:
            title = clean_line(self.line.heading[:MAX_QUOTED])
            sign = Text("The imported file has this row under “%(title)s”.", title=title)
        elif cell := self.sign or next(filter(self._speaks_of_it, self.said), None):
            sign = Text(
                "In the imported file, %(column)s says “%(value)s”.",
                column=self.layout.name_of(cell[0]),
                value=clean_line(cell[1][:MAX_QUOTED]),
            )
        else:
            return None
        return Text("%(sign)s The registration may have ended, but is kept as active.", sign=sign)
