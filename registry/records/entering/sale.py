"""What a buyer takes over from the seller's record, by a form or by an import."""

from typing import Any

from registry.records.answers.sections import Details, by_name
from registry.records.answers.values import fold

NO_NOTES: dict[str, Any] = {"notes": "", "notes_until": None}


def sellers_own() -> dict[str, Any]:
    """Blanks for the answers about the beacon that were true of the seller alone."""
    return NO_NOTES | {"whereabouts": "", "rented_out": None, "linked_marks": []}


def aircraft_without_seller(sold: Details) -> dict[str, Any]:
    """The aircraft as it passes to a buyer: without the seller's name and telephone."""
    aircraft = by_name(sold["aircraft"])
    passed_on = aircraft | {name: "" for name in aircraft if name.startswith("operations_")}
    people = [sold["owner"]["name"], *(contact["name"] for contact in sold["contacts"])]
    operator = fold(aircraft["operator"])
    if any(name and (name in operator or operator in name) for name in map(fold, people)):
        passed_on |= {"operator": "", "operator_designator": ""}
    return passed_on
