"""Gives each column of a table its field, by its header, its cells and its neighbours."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import partial

from registry.exchange import contents
from registry.exchange.cells import choice_in
from registry.exchange.columns import ALL_COLUMNS, HEX_ID, MAX_BEACONS, NOTE_COLUMN, Column
from registry.exchange.contents import mostly
from registry.exchange.headers import BARE, Meaning, meaning_of, section_of
from registry.exchange.spellings import WORDS, words_of
from registry.exchange.telephone_columns import give_telephones, of_the_neighbour
from registry.records.answers.items import MAX_CONTACTS

MARK, OPERATOR, OWNER = "aircraft.mark", "aircraft.operator", "owner.name"
OTHER_IDS = {"replaces", "replaced_by", "remarks", NOTE_COLUMN}
# Cells that tell their field even under an unknown header.
TELLING: dict[str, Callable[[str], object]] = {
    MARK: contents.is_mark,
    "beacon.type": contents.is_beacon_type,
    "status": contents.is_status,
    "owner.email": contents.AN_EMAIL.fullmatch,
}
Samples = Sequence[Sequence[str]]


def recognise(
    headers: Sequence[str], samples: Samples, allowed: Collection[Column]
) -> list[Column | None]:
    columns = ColumnMap(headers, samples).columns
    return [column if column in allowed else None for column in columns]


class ColumnMap:
    """A header such as "Model" belongs with the column to its left.

    `rivals` are the pairs of places that fit one field equally well.
    """

    def __init__(self, headers: Sequence[str], samples: Samples) -> None:
        self.headers, self.samples = headers, samples
        self.meanings = [_fitting(*each) for each in zip(headers, samples, strict=True)]
        self.columns: list[Column | None] = [None] * len(headers)
        self.rivals: list[tuple[int, int]] = []
        for place in range(1, len(headers)):
            self.meanings[place] = self.meanings[place] or of_the_neighbour(headers, place)
        self._trust_ids_over_headers()
        self.beacons = self._beacons()
        known = [meaning for meaning in self.meanings if meaning]
        self.claims = Counter(meaning.paths for meaning in known)
        self.first = 0 if any(meaning.number == 0 for meaning in known) else 1
        self.has_owner = any(meaning.paths[0] == OWNER for meaning in known)
        for certain in (True, False):  # what is named outright is not for a vaguer header to take
            self._go_through(certain)
        self._tell_by_cells()
        give_telephones(self.columns, self.meanings, headers, samples, self.first)

    def _trust_ids_over_headers(self) -> None:
        """A column called "Code" is not the ID's if it has none, and another column has."""
        named = [at for at, each in enumerate(self.meanings) if each and HEX_ID in each.paths]
        empty = [at for at in named if not any(map(contents.holds_an_id, self.samples[at]))]
        for place in empty if len(empty) < len(named) else ():
            meaning = self.meanings[place]
            if meaning and not (meaning.beacon or meaning.exact):
                self.meanings[place] = None

    def _beacons(self) -> list[tuple[str, int | None]]:
        """What the ID columns call their beacons, such as 2 or survival, in order."""
        ids = [each for each in self.meanings if each and each.paths[0] == HEX_ID]
        return list(dict.fromkeys(each.beacon or ("", 1) for each in ids))[:MAX_BEACONS]

    def _go_through(self, certain: bool) -> None:
        section, contact, beacon = "", 0, 0
        for place, meaning in enumerate(self.meanings):
            is_due = meaning and not self.columns[place] and (meaning.exact or not meaning.is_phone)
            if meaning and is_due and (not certain or self._is_certain(meaning)):
                self._take(place, meaning, self._candidates(meaning, section, contact, beacon))
            if column := self.columns[place]:
                section = column.section or section
                contact = contact if column.contact is None else column.contact
                beacon = column.beacon if column.section == "beacon" else beacon

    def _is_certain(self, meaning: Meaning) -> bool:
        path = meaning.paths[0]
        if meaning.exact:
            return True
        if meaning.is_part and path == "owner.address":
            return False
        if path.startswith("contacts"):
            return meaning.number is not None and not meaning.is_part
        if path.startswith("beacon") and len(self.beacons) > 1 and not meaning.beacon:
            return False
        return len(meaning.paths) == 1 and (meaning.named or self.claims[meaning.paths] == 1)

    def _candidates(
        self, meaning: Meaning, section: str, contact: int, beacon: int
    ) -> list[Column]:
        if meaning.exact:
            return [ALL_COLUMNS[meaning.exact]]
        if meaning.of_operator and self.has_owner:
            return []
        paths, number = meaning.paths, meaning.number
        if number is not None and any(path.startswith("contacts") for path in paths):
            is_a_line = section == "owner" and paths[0] == "owner.address"  # "Address 2"
            paths = tuple(path for path in paths if path.startswith("contacts") != is_a_line)
        sections = list(dict.fromkeys(map(section_of, paths)))
        if section in sections:
            # An aircraft's "Address" is more likely a street than 24 bits.
            sections.sort(
                key=lambda each: (
                    each != section or ("owner.address" in paths and each == "aircraft")
                )
            )
        elif section and not meaning.named and self._is_one_too_many(paths, sections):
            # Of two columns called "Serial number", the one among the aircraft's is the airframe's.
            self.claims[paths] -= 1
            return []
        found = []
        for each in sections:
            own = [path for path in paths if section_of(path) == each]
            if each == "contacts":
                places = range(contact, MAX_CONTACTS) if number is None else [number - self.first]
                names = [path.rpartition(".")[2] for path in own[: 1 if meaning.is_bare else None]]
                own = [f"contacts.{place}.{name}" for place in places for name in names]
            elif each == "beacon" or meaning.beacon:
                own = self._of_its_beacon(own, meaning, beacon)
            found += [ALL_COLUMNS[path] for path in own if path in ALL_COLUMNS]
        return found

    def _is_one_too_many(self, paths: tuple[str, ...], sections: list[str]) -> bool:
        fields = len(sections) + (len(self.beacons[1:]) if "beacon" in sections else 0)
        return "" not in sections and self.claims[paths] > fields

    def _of_its_beacon(self, paths: list[str], meaning: Meaning, beacon: int) -> list[str]:
        if called := meaning.beacon:
            fits = [
                index
                for index, (kind, number) in enumerate(self.beacons)
                if called in ((kind, number), ("", number), (kind, None))
            ]
            if not fits and not (len(self.beacons) < 2 and called[1] in (1, None)):
                return []
            beacon = self.beacons.index(called) if called in self.beacons else min(fits or [0])
        elif HEX_ID in paths and ("", 1) in self.beacons:
            beacon = self.beacons.index(("", 1))
        if not beacon:
            return paths
        return [f"beacons.{beacon}.{path.rpartition('.')[2]}" for path in paths]

    def _take(self, place: int, meaning: Meaning, candidates: list[Column]) -> None:
        left, beside = (
            (self.columns[place - 1], self.meanings[place - 1]) if place else (None, None)
        )
        is_part = meaning.is_part or (beside and beside.is_part)
        if left and is_part and left.item.path in meaning.paths and self.columns.count(left) == 1:
            self.columns[place] = left  # a surname after a first name
            return
        free = next((column for column in candidates if column not in self.columns), None)
        if free or not candidates:
            self.columns[place] = free
            return
        column = candidates[0]
        holder = self.columns.index(column)
        if column.item.path in ("remarks", NOTE_COLUMN) or (column is left and meaning.number):
            self.columns[place] = column
            return
        ranks = self._rank(holder, column), self._rank(place, column)
        if ranks[1] > ranks[0]:
            self.columns[holder], self.columns[place] = None, column
        elif ranks[1] == ranks[0] and self.samples[place] != self.samples[holder]:
            self.rivals.append((holder, place))

    def _rank(self, place: int, column: Column) -> tuple[bool, ...]:
        meaning, samples = self.meanings[place], self.samples[place]
        assert meaning
        fits = column.path in TELLING and mostly(TELLING[column.path], samples)
        is_named = meaning.named and column.item.path != HEX_ID
        return bool(samples), meaning.is_current, fits, is_named

    def _tell_by_cells(self) -> None:
        for path, test in TELLING.items():
            fitting = [
                place
                for place, header in enumerate(self.headers)
                if ALL_COLUMNS[path] not in self.columns
                and not (self.columns[place] or meaning_of(header))
                and not _is_of_another(header)
                and mostly(test, self.samples[place])
            ]
            # An unknown header over addresses may be anybody's.
            if len(fitting) != 1 or (path == "owner.email" and self.headers[fitting[0]]):
                continue
            # One that only ever says "Anulado" casts doubt on its rows, and ends none.
            if path != "status" or "active" in map(
                partial(choice_in, path), self.samples[fitting[0]]
            ):
                self.columns[fitting[0]] = ALL_COLUMNS[path]


def _is_of_another(header: str) -> bool:
    return not (WORDS["former"] | WORDS["strangers"]).isdisjoint(words_of(header[:200]))


def _fitting(header: str, samples: Sequence[str]) -> Meaning | None:
    """The header's meaning, as far as the cells below it bear it out."""
    meaning = meaning_of(header)
    if meaning and meaning.is_former:
        return None
    if not samples or (meaning and meaning.exact):
        return meaning
    paths = meaning.paths if meaning else ()
    with_ids = [cell for cell in samples if contents.holds_an_id(cell)]
    if with_ids and HEX_ID not in paths and OTHER_IDS.isdisjoint(paths):
        is_bare = list(paths) == BARE["beacon"] or not paths
        is_theirs = any(not contents.ids_in(cell)[1] for cell in with_ids)
        if is_theirs and (is_bare or 2 * len(with_ids) > len(samples)):
            return None if _is_of_another(header) else Meaning.of_ids(header)
    if not meaning:
        return None
    if meaning.is_bare and mostly(contents.is_only_telephones, samples):
        return meaning.as_telephone()
    if "owner.address" in paths and mostly(contents.A_POST_TOWN.fullmatch, samples):
        return replace(meaning, is_part=True)  # "Postadress" after "Adress" is its last line
    if "aircraft.manufacturer" in paths and mostly(contents.is_mark, samples):
        return replace(meaning, paths=(MARK,))  # "Marca" is both
    if MARK in paths and mostly(contents.A_DATE.fullmatch, samples):
        return replace(meaning, paths=("entered_at",))  # and so is "Registration"
    if MARK in paths and len(paths) > 1 and mostly(contents.is_mark, samples):
        return replace(meaning, paths=(MARK,))
    if "beacon.type" in paths and len(paths) > 1 and mostly(contents.is_beacon_type, samples):
        return replace(meaning, paths=("beacon.type",))
    if "beacon.transmits_position" in paths and not mostly(contents.is_yes_or_no, samples):
        is_a_place = "position" in words_of(header)  # "ELT 2 position: aft galley"
        return replace(meaning, paths=("beacon.whereabouts",)) if is_a_place else meaning
    is_counter = all(len(sample) < 9 for sample in samples)
    if HEX_ID in paths and is_counter and ("hex" not in header.lower() or len(paths) > 1):
        others = tuple(path for path in paths if path != HEX_ID)
        return replace(meaning, paths=others) if others else None
    return meaning
