"""Nothing in a paste is dropped in silence, and the centre's cautions are passed on."""

import random
import re
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

import pytest

from beacons import decode
from beacons.sit185 import YEAR_ASSUMED, read_alerts, read_messages, read_place
from tests.sit185.test_read_alerts import ALERT, MANGLES, read_one

SHARED = Path(__file__).resolve().parents[3] / "shared"
needs_cases = pytest.mark.skipif(not (SHARED / "cases").is_dir(), reason="../shared is absent")

US = """/00007 00000/3660/30 063 1003
/171/366X

**** 406 BEACON INITIAL LOCATED ALERT ****

BEACON ID: A0EDD 244D6 801C1     SITE ID: 20002

**** DETECTION TIME AND POSITIONS FOR THE BEACON ****

PROB EE SOL LATITUDE  LONGITUDE  DETECT TIME   SAT NUM SOURCE
N/A  012 D  38 30.0N  009 15.0W  04 100105 MAR MEO 004 SPECIMEN

DETECTION FREQUENCY: 406.0370 MHZ

**** SUPPORTING INFORMATION ****

PREVIOUS MESSAGE INFORMATION:

PROB EE SOL LATITUDE  LONGITUDE  DETECT TIME   SAT NUM SOURCE
70   N/A A  38 36.0N  009 12.0W  04 094000 MAR S12 006 SPECIMEN

QQQQ
"""
PLACE = re.compile(r"\b(\d\d) (\d\d\.\d+) ?([NS]) +(\d{3}) (\d\d\.\d+) ?([EW])")
LABELLED = re.compile(r"(?:HEX|BEACON) ID:? +((?:[0-9A-F]{5,15} ?)+)")


def manual():
    return {path.stem: path.read_text() for path in sorted(SHARED.glob("cases/us-manual/*.txt"))}


def case(name):
    text = (SHARED / f"cases/alerts/{name}.txt").read_text()
    return [alert for paste in text.split("=====NEXT PASTE=====") for alert in read_alerts(paste)]


def place(match):
    north, east = (int(match[n]) + float(match[n + 1]) / 60 for n in (1, 4))
    return round(-north if match[3] == "S" else north, 4), round(
        -east if match[6] == "W" else east, 4
    )


def places(positions):
    return [(round(each.latitude, 4), round(each.longitude, 4)) for each in positions]


def said(*alerts):
    return " ".join(str(warning) for alert in alerts for warning in alert.warnings)


@needs_cases
def test_every_sample_of_the_manual_reads_whole():
    for name, text in manual().items():
        alert, (news, _, earlier) = read_one(text), text.partition("PREVIOUS MESSAGE INFORMATION")
        assert alert.hex_id == LABELLED.search(text)[1].replace(" ", ""), name
        assert places(alert.positions) == [place(each) for each in PLACE.finditer(news)], name
        assert places(alert.earlier_positions) == [place(each) for each in PLACE.finditer(earlier)]
        errors = [float(each) for each in re.findall(r"^N/A +(\d+) ", news, re.MULTILINE)]
        assert [each.error_nm for each in alert.positions if each.error_nm] == errors, name
        phone = re.search(r"PHONE:(.*)|$", text)[1] or ""
        assert alert.registry_phone == re.sub(r"\D", "", phone), name
        assert alert.informational == name.startswith(("4.7", "5.")), name
        time = re.search(r" (\d\d \d{6} [A-Z]{3}) |$", news)[1]
        assert time == (alert.detected_at and f"{alert.detected_at:%d %H%M%S %b}".upper()), name
        assert name == "5.5" or (alert.title and alert.title in text), name
        assert "could not be read" not in said(alert) and "also holds" not in said(alert), name


@needs_cases
@pytest.mark.parametrize("mangle", MANGLES)
def test_the_manual_reads_the_same_in_one_mangled_paste(mangle):
    texts = manual().values()
    joined = read_alerts(MANGLES[mangle]("\n".join(texts)))
    assert [replace(each, text="") for each in joined] == [
        replace(read_one(text), text="") for text in texts
    ]


@needs_cases
def test_the_cases_that_0_1_0_misread():
    ids = [alert.hex_id for alert in case("notification-then-alert")]
    assert ids == ["A0EDD24438401C1", "A0EDD24438801C1"]
    _first, second = case("second-without-title")
    assert "position A is likely an image" in said(second)
    assert [each.doubtful for each in second.positions] == [True, False]
    [conflict] = case("reference-and-conflict")
    assert places(conflict.positions) == [(38.685, -9.355), (39.35, -9.855)]
    assert "conflict" in said(conflict)
    [reference] = case("reference-only")
    assert (reference.positions[0].kind, f"{reference.detected_at:%X}") == (
        "mcc_reference",
        "09:59:50",
    )
    [error] = case("error-and-registry")
    assert (error.positions[0].error_nm, error.registry_phone) == (27, "4315550100")
    assert "uncorroborated" in said(error)
    [unknown] = case("update-time-unknown")
    assert (len(unknown.positions), unknown.warnings) == (1, ())
    report = case("closure-after-cancellation")[-1]
    assert (report.informational, report.cancellation) == (True, False)
    assert report.status == "CLOSED - USER CANCELLATION"


def damaged(text, chance):
    lines = text.splitlines()
    for _ in range(chance.randrange(4)):
        at = chance.randrange(len(lines))
        line, cut = lines[at], chance.randrange(len(lines[at]) + 1)
        lines[at] = chance.choice(["", line[:cut], line[cut:], f"{line[:cut]}?{line[cut + 1 :]}"])
    for landmark in (r"/\d{3}", r"\*\*\*\* (406|NOTIF)|SARSAT .* ALERT", r"QQQQ|^/[LE]|END OF"):
        if chance.random() < 0.4:
            lines = [line for line in lines if not re.search(landmark, line)]
    return "\n".join(lines)


@needs_cases
def test_every_id_and_position_of_damaged_and_joined_samples_is_used_or_named():
    chance = random.Random(14)
    samples = [*manual().values(), *(p.read_text() for p in sorted(SHARED.glob("alerts/*.txt")))]
    for _ in range(200):
        text = "\n".join(damaged(each, chance) for each in chance.choices(samples, k=3))
        alerts = read_messages(text)
        assert "".join(alert.text for alert in alerts) == text
        named = f"{said(*alerts)} {' '.join(alert.hex_id for alert in alerts)}".replace(" ", "")
        used = places(p for alert in alerts for p in alert.positions + alert.earlier_positions)
        for match in PLACE.finditer(text):
            assert place(match) in used or match[0].replace(" ", "") in named, text
        for written in LABELLED.findall(text):
            hex_id = written.replace(" ", "")
            is_whole = len(hex_id) in (15, 23)
            assert hex_id[:15] in named or (is_whole and decode(hex_id).hex_id in named), text


@pytest.mark.parametrize("first", [US, ALERT + "END OF MESSAGE\n"], ids=["us", "sit185"])
@pytest.mark.parametrize("second", [US, ALERT], ids=["us", "sit185"])
@pytest.mark.parametrize("hex_id", ["A0EDD244D6801C1", "A0EDD25474001C1"])
def test_a_message_without_header_title_or_a_closing_before_it_is_its_own(first, second, hex_id):
    bare = re.sub(r"^(/|1\. |\*+ 406).*\n", "", second, flags=re.MULTILINE)
    bare = re.sub("A0EDD ?244D6 ?801C1", hex_id, bare).replace("38 30.0N", "39 30.0N")
    unclosed = re.sub("QQQQ|END OF MESSAGE", "", first)
    alerts = read_alerts(unclosed + bare)
    assert [(a.hex_id, a.positions[0].latitude) for a in alerts] == [
        ("A0EDD244D6801C1", 38.5),
        (hex_id, 39.5),
    ]
    assert "title could not be read" in said(alerts[1])


@pytest.mark.parametrize(
    "stray",
    ["41 12.5N 008 40.0W", "41.2083, -8.6667", "N41°12.5' W008°40.0'", "4112N00840W", "41 12.5N"],
)
def test_coordinates_under_any_other_label_are_named(stray):
    for text in (f"Last radar: {stray}\n{US}", f"{ALERT}SIGHTED {stray}\n", f"{US}PS {stray}"):
        assert stray in said(read_one(text))
    assert read_one(f"{US}PS {stray}").fingerprint != read_one(US).fingerprint


@pytest.mark.parametrize("note", ["See also UIN A0EDD25474001C1", "Hex ID a0edd 25474 001c1"])
def test_an_id_in_a_covering_note_is_named(note):
    for text in (f"{note}\n{US}", f"{US}{note}"):
        alert = read_one(text)
        assert (alert.hex_id, alert.other_hex_ids) == ("A0EDD244D6801C1", ("A0EDD25474001C1",))


def test_an_id_that_lost_a_digit_is_named_and_not_made_whole_by_the_next_number():
    broken, _whole = read_alerts(re.sub("801C1\nBEACON.*", "801C", ALERT) + US)
    assert (broken.hex_id, "A0EDD244D6801C " in said(broken)) == ("", True)


def test_a_damaged_label_title_or_column_costs_only_itself():
    assert read_one(US.replace("BEACON ID", "BEAC0N 1D")).hex_id == "A0EDD244D6801C1"
    assert read_one(US.replace("BEACON INITIAL LOCATED", "BE?CON USER CANCELLATION")).cancellation
    timeless, placeless = (read_one(US.replace(a, "??")) for a in ("100105", "30.0N"))
    assert (timeless.detected_at, places(timeless.positions)) == (None, [(38.5, -9.25)])
    assert (placeless.detected_at.second, placeless.positions) == (5, ())
    assert "009 15.0W" in said(placeless)


@pytest.mark.parametrize(
    ("line", "warning", "doubtful"),
    [
        ("THE B POSITION IS LIKELY TO BE AN IMAGE POSITION", "position B", [False, True]),
        ("UNCORROBORATED MEOSAR ALERT", "uncorroborated", [False, False]),
        ("RELIABILITY OF DOPPLER POSITION DATA - SUSPECT", "Doppler", [True, True]),
        ("POSITION CONFLICT OF MORE THAN 20 KM", "conflict", [False, False]),
        ("CAUTION: BEACON TEST IN HANGAR 4", "BEACON TEST IN HANGAR 4", [False, False]),
    ],
)
def test_the_centres_cautions_are_passed_on(line, warning, doubtful):
    alert = read_one(f"{ALERT}{line}\n6. REMARKS NIL")
    assert warning in said(alert) and "REMARKS" not in said(alert)
    assert [each.doubtful for each in alert.positions] == doubtful


def test_a_position_that_check_bits_corrected_is_doubtful():
    sound = "907912547409D0922E56EEDB181219"
    for message, doubtful in ((sound, False), (f"{int(sound, 16) ^ 1 << 20:X}", True)):
        alert = read_one(ALERT.replace("HEX ID A0EDD244D6801C1", f"30-HEX MSG: {message}"))
        assert (alert.positions[-1].kind, alert.positions[-1].doubtful) == ("gnss", doubtful)
        assert ("check bits" in said(alert)) == doubtful


@pytest.mark.parametrize(
    ("sent", "row", "year", "doubted"),
    [
        ("31 001", "31 235959 DEC", 2030, False),
        ("30 365", "01 000001 JAN", 2031, False),
        ("30 063", "14 100105 MAR", 2030, True),
        ("30 063", "04 100105 SEP", 2029, True),
    ],
)
def test_a_row_takes_its_year_from_the_header(sent, row, year, doubted):
    alert = read_one(US.replace("30 063", sent).replace("04 100105 MAR", row))
    assert (alert.detected_at.year, "does not fit the header" in said(alert)) == (year, doubted)


def test_without_a_header_the_year_is_assumed_aloud_or_left_unread():
    text = US[US.index("****") :]
    [alert] = read_alerts(text, datetime(2031, 1, 5, tzinfo=UTC))
    assert (alert.detected_at.year, alert.warnings) == (2030, (YEAR_ASSUMED,))
    assert (read_one(text).detected_at, len(read_one(text).positions)) == (None, 1)


@pytest.mark.parametrize("kind", ["925", "952"])
def test_a_registration_sent_by_itself_is_information(kind):
    text = f"/00008 00000/3660/30 063 1003\n/{kind}/366X\nBEACON ID: A0EDD 244D6 801C1\n"
    assert read_one(f"{text}**** 406 BEACON REGISTRATION ****\nOWNER: SPECIMEN").informational


def test_a_support_message_is_information_however_many_beacons_it_lists():
    sites = "".join(f"BEACON ID: A0EDD 2547{n} 001C1 SITE ID: 1000{n}\n" for n in (4, 5))
    alert = read_one(f"/00008 00000/3660/30 063 1003\n/950/366X\n{sites}QQQQ")
    assert (alert.informational, alert.other_hex_ids) == (True, ("A0EDD25475001C1",))


@pytest.mark.parametrize(
    "typed",
    [
        *("38 41.1N 009 21.3W", "38°41'06\"N, 9°21'18\"W", "n38 41,1 w9 21,3", "384106N0092118W"),
        *("38.685, -9.355", "38,685 -9,355", "38.685N 9.355W"),
    ],
)
def test_a_typed_position_is_read_in_the_usual_spellings(typed):
    assert read_place(typed) == (38.685, -9.355)


@pytest.mark.parametrize("typed", ["38 61.0N 009 21.3W", "98.1, 9.2", "38 41", "near Sintra"])
def test_a_typed_position_is_never_guessed(typed):
    assert read_place(typed) is None


def test_a_cancellation_counts_under_the_type_of_a_status_report():
    text = US.replace("/171/", "/176/").replace("INITIAL LOCATED ALERT", "USER CANCELLATION")
    alert = read_one(text)
    assert (alert.cancellation, alert.informational, alert.detected_at.minute) == (True, False, 1)


@pytest.mark.parametrize(
    ("remark", "doubtful"),
    [
        ("RELIABILITY OF DOA POSITION DATA - SUSPECT DUE TO TECHNICAL PARAMETERS", True),
        ("THE DOA POSITION IS NOT RELIABLE", True),
        ("THE GNSS POSITION IS UNRELIABLE", False),
    ],
)
def test_any_kind_of_position_can_be_suspect(remark, doubtful):
    alert = read_one(US.replace("DETECTION FREQUENCY", f"{remark}\nDETECTION FREQUENCY"))
    assert [each.doubtful for each in alert.positions] == [doubtful]
    assert ["suspect" in str(each) for each in alert.warnings] == [True]


def test_a_list_of_sites_lends_no_beacon_anothers_position():
    other = "BEACON ID: A1264 934C2 9DAF1 SITE ID: 7\nN/A 004 D 51 00.0N 002 00.0E 04 1000 MAR\n"
    text = US.replace("/171/", "/951/").replace("406 BEACON INITIAL LOCATED ALERT", "SITE QUERY")
    alert = read_one(text.replace("DETECTION FREQUENCY", other + "DETECTION FREQUENCY"))
    said = " ".join(map(str, alert.warnings))
    assert not alert.positions and "51 00.0N" in said and "A1264934C29DAF1" in said
