"""A State from its profile's TOML file. `docs/states.md` lists the keys."""

import re
from collections.abc import Iterator
from dataclasses import fields, replace
from datetime import date, timedelta
from importlib import import_module
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from beacons import codings
from beacons.carriage import CarriageRules, Equipment, Requirement
from beacons.codings import Coding
from beacons.filing import BeaconType, Category
from beacons.findings import Finding
from beacons.marks import MarkSeries
from beacons.profile import ANNEX_10, ESSENTIAL_ITEMS, Clauses
from beacons.profile_keys import ProfileError, Table
from beacons.rules.required_items import REQUIRABLE
from beacons.state import State
from beacons.text import Text

__all__ = ["ProfileError", "load_profile"]

MOST_CONTACTS = 10
_SWITCHES = (
    "uses_inac_form",
    "needs_radio_licence",
    "needs_equipment_approval",
    "test_conditions_bind",
)
_KEYS = (
    *("code", "name", "country_codes", "marks", "address_blocks", "time_zone", "languages"),
    *("form_languages", "translations", "regulation", "registration_basis", "rescue_centres"),
    *("emergency_number", "beacon_types", "minimum_contacts", "contacts_on_ground"),
    *("required_items", *_SWITCHES, "rules", "self_kept"),
    *("deadlines", "clauses", "codings", "carriage"),
)
_UNITS = {"hour": timedelta(hours=1), "day": timedelta(days=1), "year": timedelta(days=365)}
_LONGEST_PERIOD = 20 * _UNITS["year"]


def load_profile(path: str | Path) -> State:
    """Raises `ProfileError`, a `ValueError`."""
    file = Table.of_file(Path(path)).only(*_KEYS)
    code = file.text("code", like="[A-Za-z]{2}", example="GB").upper()
    equal = file.several("country_codes", int)
    for country_code in equal:
        _check_country_code(file, "country_codes", country_code)
    types = _types(file, "beacon_types", codings.ELT_TYPES)
    clauses = _clauses(file.table("clauses"))
    prescribed = [
        coding
        for table in file.tables("codings")
        for coding in _codings(table, types, equal[0], clauses.coding)
    ]
    first_marks, *more_marks = _marks(file)
    languages = file.several("languages", str, ("en",))
    on_ground = file.number("contacts_on_ground", 0, least=0, most=MOST_CONTACTS)
    required = file.several("required_items", str, (), among=sorted(ESSENTIAL_ITEMS | REQUIRABLE))
    self_kept = file.text("self_kept", "")
    return State(
        code=code,
        name=Text(file.text("name", code)),
        country_codes=tuple(dict.fromkeys([*equal, *(each.country_code for each in prescribed)])),
        equal_country_codes=equal,
        marks=first_marks,
        more_marks=tuple(more_marks),
        address_blocks=tuple(_address_blocks(file)),
        time_zone=_time_zone(file),
        languages=languages,
        form_languages=_form_languages(file, languages),
        translations=_translations(file),
        regulation=file.text("regulation", ANNEX_10),
        registration_basis=file.text("registration_basis", ""),
        rescue_centres=_rescue_centres(file),
        emergency_number=file.text("emergency_number", like=r"\+?[0-9][0-9 ]{1,19}", example="112"),
        beacon_types=types,
        minimum_contacts=file.number(
            "minimum_contacts", max(on_ground, 1), least=max(on_ground, 1), most=MOST_CONTACTS
        ),
        contacts_on_ground=on_ground,
        required_items=ESSENTIAL_ITEMS | set(required),
        codings=codings.completed(tuple(prescribed), types, equal[0]),
        prescribes_coding=bool(prescribed),
        clauses=clauses,
        carriage_rules=_carriage(file.table("carriage")),
        rules=tuple(
            _function(file, "rules", name, Iterator[Finding])
            for name in file.several("rules", str, ())
        ),
        self_kept=_function(file, "self_kept", self_kept, bool) if self_kept else None,
        **_deadlines(file.table("deadlines")),
        **{key: file.get(key, bool, False) for key in _SWITCHES},
    )


def _check_country_code(table: Table, key: str, country_code: int) -> None:
    # ITU may allot a code that the table lacks, so any in its range will do.
    if not 201 <= country_code <= 799:
        raise table.mistake(key, f"has {country_code}, but country codes run from 201 to 799.")


def _types(table: Table, key: str, default: tuple[BeaconType, ...]) -> tuple[BeaconType, ...]:
    names = table.several(key, str, tuple(map(str, default)), among=BeaconType)
    return tuple(map(BeaconType, names))


def _marks(file: Table) -> Iterator[MarkSeries]:
    tables = file.tables("marks", short_for="prefix")
    if not tables:
        raise file.mistake("marks", 'needs a prefix as it is painted, such as ["G-"] or ["N"].')
    for table in tables:
        table.only("prefix", "lengths", "example", "address_bits")
        try:
            series = MarkSeries.painted(
                table.text("prefix"), table.several("lengths", int, (), among=range(1, 8))
            )
        except ValueError as error:
            raise table.mistake("prefix", f"is wrong: {error}") from None
        if bits := table.text("address_bits", "", like="[01]{9}", example="010010010"):
            series = replace(series, address_bits=int(bits, 2))
        if example := table.text("example", ""):
            if not series.holds(example):
                raise table.mistake("example", "does not fit this prefix and its lengths.")
            series = replace(series, sample=series.rest_of(example))
        yield series


def _address_blocks(file: Table) -> Iterator[tuple[str, str]]:
    for block in file.several("address_blocks", str, ()):
        ends = re.fullmatch(r"([0-9A-F]{6}) ?[-–] ?([0-9A-F]{6})", block.upper())
        if not ends or ends[1] > ends[2]:
            problem = f'must hold ranges like "400000-43FFFF", not {block!r}.'
            raise file.mistake("address_blocks", problem)
        yield ends[1], ends[2]


def _time_zone(file: Table) -> str:
    name: str = file.text("time_zone")
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        problem = f'must be a zone such as "Europe/London", not {name!r}.'
        raise file.mistake("time_zone", problem) from None
    return name


def _form_languages(file: Table, languages: tuple[str, ...]) -> tuple[str, ...]:
    printed = file.several("form_languages", str, tuple(dict.fromkeys([*languages, "en"]))[:2])
    for key, codes in (("languages", languages), ("form_languages", printed)):
        if odd := [code for code in codes if not re.fullmatch("[a-z]{2,3}", code)]:
            raise file.mistake(key, f'must hold language codes such as "de", not {odd[0]!r}.')
    if len(printed) > 2:
        raise file.mistake("form_languages", "can hold two languages at most.")
    return printed


def _translations(file: Table) -> Path | None:
    if not (name := file.text("translations", "")):
        return None
    folder = (file.file.parent / name).resolve()
    if not folder.is_dir():
        raise file.mistake("translations", f"names {folder}, and there is no such folder.")
    return Path(folder)


def _rescue_centres(file: Table) -> tuple[str, ...]:
    names = file.several("rescue_centres", str, ())
    if any(len(name) > 200 for name in names):
        raise file.mistake("rescue_centres", "can hold names of 200 characters at most.")
    return names


def _clauses(table: Table) -> Clauses:
    table.only(*(each.name for each in fields(Clauses)))
    return Clauses(**{key: table.text(key, like=".+", example="§ 4") for key in table.values})


def _deadlines(table: Table) -> dict[str, Any]:
    table.only("change", "entry", "entry_warning", "proof", "confirmation")
    entry, warning = _period(table, "entry"), _period(table, "entry_warning")
    if warning and not (entry and warning < entry):
        raise table.mistake("entry_warning", "must be shorter than `deadlines.entry`.")
    if entry and "entry_warning" not in table.values:
        warning = entry * 3 / 4
    return {
        "change_deadline": _period(table, "change"),
        "entry_target": entry,
        "entry_warning": warning,
        "proof_deadline": _period(table, "proof"),
        "confirmation_interval": _period(table, "confirmation"),
    }


def _period(table: Table, key: str) -> timedelta | None:
    text = str(table.values.get(key, "none")).strip().lower()
    if text == "none":
        return None
    found = re.fullmatch(r"([1-9][0-9]{0,4}) *(hour|day|year)s?", text)
    if found is None or (period := int(found[1]) * _UNITS[found[2]]) > _LONGEST_PERIOD:
        advice = 'must be like "24 hours", "14 days" or "2 years" (20 at most), or "none"'
        raise table.mistake(key, f"{advice}, not {text!r}.")
    return period


def _codings(
    table: Table, registered: tuple[BeaconType, ...], country_code: int, clause: str
) -> Iterator[Coding]:
    table.only("use", "types", "clause", "country_code", "suffixes", "needs_type_approval")
    names = table.several("use", str, among=codings.BY_CODE)
    types = _types(table, "types", tuple(t for t in codings.PLAIN_TYPES if t in registered))
    if strange := [each for each in types if each not in registered]:
        raise table.mistake("types", f"has {strange[0]}, which `beacon_types` lacks.")
    country_code = table.get("country_code", int, country_code)
    _check_country_code(table, "country_code", country_code)
    suffixes = tuple(table.get("suffixes", list, ()))
    if suffixes and names != (codings.USER_MARK.code,):
        raise table.mistake("suffixes", 'goes only with `use = ["user_mark"]`.')
    if not all(isinstance(each, str) and re.fullmatch("(/[0-9])?", each) for each in suffixes):
        raise table.mistake("suffixes", 'must be like ["", "/2", "/3"].')
    for name in names:
        coding = codings.BY_CODE[name]
        if unfit := [each for each in types if not coding.can_code(each)]:
            raise table.mistake("use", f"has {name}, which cannot code the type {unfit[0]}.")
        if table.get("needs_type_approval", bool, False):
            if "type_approval" not in coding.arguments:
                raise table.mistake("needs_type_approval", f"cannot go with {name}.")
            coding = replace(coding, needs=tuple(dict.fromkeys([*coding.needs, "type_approval"])))
        adopted = coding.adopted(types, country_code, table.text("clause", "") or clause)
        yield replace(adopted, suffixes=suffixes)


def _carriage(table: Table) -> CarriageRules | None:
    if not table.values:
        return None
    clauses = ("free_categories_clause", "air_operators_clause", "exemption_clause")
    table.only("requirements", "free_categories", "caveat", *clauses)
    requirements = tuple(map(_requirement, table.tables("requirements")))
    if not requirements:
        raise table.mistake("requirements", "is missing.")
    free = table.several("free_categories", str, (), among=Category)
    caveat = table.text("caveat", "")
    return CarriageRules(
        requirements=requirements,
        free_categories=tuple(map(Category, free)),
        caveat=Text(caveat) if caveat else None,
        **{key: table.text(key, "") for key in clauses},
    )


def _requirement(table: Table) -> Requirement:
    table.only("clause", "wording", "options", "lightest_kg", "heaviest_kg", "registered_from")
    options = [[part.strip() for part in each.split("+")] for each in table.several("options", str)]
    if odd := [part for option in options for part in option if part not in list(Equipment)]:
        raise table.mistake("options", f"cannot hold {odd[0]!r}. Use: {', '.join(Equipment)}.")
    lightest = table.number("lightest_kg", 0, least=0, most=1_000_000)
    return Requirement(
        clause=table.text("clause"),
        wording=Text(table.text("wording")),
        options=tuple(frozenset(map(Equipment, option)) for option in options),
        lightest_kg=lightest,
        heaviest_kg=table.number("heaviest_kg", None, least=max(lightest, 1), most=1_000_000),
        registered_from=table.get("registered_from", date, None),
    )


def _function(file: Table, key: str, name: str, result: object) -> Any:
    """A profile can borrow a rule from `beacons.states`, and can name no other code."""
    function = None
    if found := re.fullmatch(r"([a-z]\w*)\.([a-z]\w*)", name):
        try:
            function = getattr(import_module(f"beacons.states.{found[1]}"), found[2], None)
        except ModuleNotFoundError:
            function = None
    if getattr(function, "__annotations__", {}).get("return") != result:
        raise file.mistake(key, f"has {name!r}, which is no such rule of a built-in State.")
    return function
