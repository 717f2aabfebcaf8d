"""What an officer may have in place of an ID: for each kind, searches and what each must find."""

import random
from typing import Any

from benchmarks.register import FLEET, PENDING, has_no_beacon, has_past
from registry.records.models import Aircraft, Registration, RegistrationEvent

SOME = 60
SPELT = """alfa bravo charlie delta echo foxtrot golf hotel india juliett kilo lima mike november
oscar papa quebec romeo sierra tango uniform victor whiskey xray yankee zulu""".split()  # noqa: SIM905


def _found_by(clue: str) -> str:
    return f'"clue":"{clue}"'


def _misspelt(name: str, chance: random.Random) -> str:
    place = chance.randrange(len(name) - 4, len(name))
    return name[:place] + chance.choice("hjkqwxy") + name[place + 1 :]


def searches(size: int) -> dict[str, list[tuple[str, str]]]:
    chance = random.Random(3)
    pks = chance.sample(range(FLEET, size), min(size - FLEET, 5000))
    records = Registration.objects.with_details().filter(pk__in=pks[:SOME])
    fitted = [(record, record.aircraft) for record in records if record.aircraft]
    flown = Aircraft.objects.filter(pk__in=pks).exclude(operator_designator__in=["", "ZGA"])[:SOME]
    bare = Aircraft.objects.filter(pk__in=[size + PENDING + pk for pk in pks if has_no_beacon(pk)])[
        :SOME
    ]
    sold = [pk for pk in range(FLEET, min(size, 20_000)) if has_past(pk)][:SOME]
    events = RegistrationEvent.objects.filter(registration__in=sold, before__isnull=False)
    past: list[tuple[Any, str]] = list(events.values_list("before", "registration__hex_id"))
    described = _found_by("description")
    return {
        "ID beside a label": [(f"HEXACODE : {r.hex_id} CHK 1A2B3", r.hex_id) for r, _a in fitted],
        "Mark": [(f"reg {a.mark}", r.hex_id) for r, a in fitted],
        "Mark spelt out": [
            (" ".join(SPELT[ord(letter) - 65] for letter in a.mark_key), r.hex_id)
            for r, a in fitted
        ],
        "Mark with a slip": [(f"{a.mark[:-1]}3", _found_by("similar_mark")) for _r, a in fitted],
        "Mark cut short": [(a.mark[:-1], _found_by("part_of_mark")) for _r, a in fitted],
        "Call sign": [(f"{a.operator_designator}123", _found_by("call_sign")) for a in flown],
        "Octal address": [(f"{int(a.address, 16):08o}", r.hex_id) for r, a in fitted],
        "Former mark": [(before["aircraft"]["mark"], hex_id) for before, hex_id in past],
        "Former owner": [(before["owner"]["name"], hex_id) for before, hex_id in past],
        "Former number": [(before["owner"]["phone_work"], hex_id) for before, hex_id in past],
        "Aircraft with no beacon": [(a.mark, '"no_beacon"') for a in bare],
        "Colour and make": [
            (f"{a.colour.split()[-1]} {a.manufacturer}", described) for _r, a in fitted
        ],
        "Model": [(a.model, described) for _r, a in fitted],
        "Home airport": [(a.home_airport, described) for _r, a in fitted],
        "Description that fits nothing": [("white robinson 172", '"matches":[]')] * SOME,
        "Misspelt name": [
            (_misspelt(r.contacts[0]["name"], chance), r.contacts[0]["phone"]) for r, _a in fitted
        ],
        "Misspelt surname": [
            (_misspelt(r.owner.name.split()[-1], chance), '"hex_id"') for r, _a in fitted
        ],
        "E-mail address": [(r.owner.email, r.hex_id) for r, _a in fitted],
    }
