"""The ID typed a second time, and the checksum on its label."""

from collections.abc import Iterator

from beacons.codec import checksum
from beacons.findings import Finding, Level
from beacons.rules.case import Case
from beacons.rules.readout import confirms
from beacons.rules.slips import differing, listed
from beacons.text import Text

ENDING = 5  # these characters hold what a form fills in from the ID itself
AGAIN = "hex_id_again"
UNCONFIRMED = "hex_id_unconfirmed"


def check(case: Case) -> Iterator[Finding]:
    again, clause = case.filing.hex_id_again, case.state.clauses.hex_id
    given, decoded = case.filing.checksum, case.decoded
    is_witnessed = (given and given == checksum(decoded.hex_id)) or confirms(case)
    if again and (mismatch := _mismatch(case, again)):
        yield mismatch
    elif not is_witnessed and len(again) <= ENDING and not case.names_its_aircraft:
        message = Text(
            "The other answers cannot show whether this ID was typed correctly. Type it a second "
            "time, from the label."
        )
        yield Finding(Level.NOTE, UNCONFIRMED, AGAIN, message, clause)
    elif not is_witnessed and not again and not _ending_is_answered(case):
        message = Text(
            "The other answers cannot show whether the end of this ID was typed correctly. Type "
            "its last five characters again, from the label."
        )
        yield Finding(Level.NOTE, UNCONFIRMED, AGAIN, message, clause)

    if given and given not in (checksum(decoded.hex_id), checksum(decoded.short_id)):
        message = Text(
            "The checksum %(checksum)s does not go with this ID, so one of them may be mistyped. "
            "Check both against the label.",
            checksum=given,
        )
        yield Finding(Level.WARNING, "checksum_differs", "checksum", message, clause)


def _mismatch(case: Case, again: str) -> Finding | None:
    typed, clause = case.decoded.digits, case.state.clauses.hex_id
    if again in (typed, case.decoded.hex_id):
        return None
    both_forms = case.decoded.generation == 2 and {len(typed), len(again)} == {15, 23}
    if len(again) == ENDING:
        again = typed[:-ENDING] + again
    elif len(again) != len(typed) and not both_forms:
        message = Text(
            "This has %(length)s characters. Type the whole ID again, or its last five characters.",
            length=len(again),
        )
        return Finding(Level.ERROR, "hex_id_again_differs", AGAIN, message, clause)
    if positions := differing(typed, again):
        message = Text(
            "The two entries of the ID differ (at character %(positions)s). Check both against "
            "the label.",
            positions=listed(positions),
        )
        return Finding(Level.ERROR, "hex_id_again_differs", AGAIN, message, clause, positions)
    return None


def _ending_is_answered(case: Case) -> bool:
    beacon, decoded = case.beacon, case.decoded
    return not (
        (decoded.type_approval is not None and beacon.type_approval is None)
        or (decoded.elt_number is not None and beacon.elt_number is None)
        or (decoded.homing is not None and beacon.homing_121_5 is None)
        or (case.suffix and _suffixes_answered(case) != {case.suffix})
    )


def _suffixes_answered(case: Case) -> set[str]:
    """ELT number 2 is the one with /2 to some owners, and the third, with /3, to others."""
    suffixes = case.coding.suffixes if case.coding else ()
    return {each for each in suffixes if case.beacon.elt_number in case.numbers_of(each)}
