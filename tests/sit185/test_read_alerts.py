import random
import textwrap
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

import pytest

from beacons.sit185 import MAX_BYTES, AlertError, looks_like_alert, read_alerts

SAMPLES = Path(__file__).resolve().parents[3] / "shared" / "alerts"
needs_samples = pytest.mark.skipif(not SAMPLES.is_dir(), reason="../shared/alerts is absent")

# File: hex ID, time of detection, flags, positions.
EXPECTED = {
    "six-paragraph-elt-dt-cancellation": (
        "ADF7FFF0BC740F0F0F18540",
        (2021, 4, 27, 13, 11, 20),
        {"distress_tracking", "cancellation"},
        [("gnss", 15.3812, -117.1427)],
    ),
    "six-paragraph-elt": (
        "A78DF01878002F1",
        (2021, 6, 9, 13, 34),
        set(),
        [("doa", 48.5083, -71.0683)],
    ),
    "six-paragraph-position-update": (
        "ADCE4C4B24002E9",
        (2021, 6, 8, 13, 19),
        set(),
        [("mcc_reference", 25.8983, -80.28), ("doppler_a", 25.9317, -80.3167)],
    ),
    "sixteen-paragraph-canada": (
        "2DD7A0A73F81FE0",
        (2012, 2, 15, 19, 36, 28),
        set(),
        [("doppler_a", 52.8667, -160.655), ("doppler_b", 45.6833, -123.195)],
    ),
    "sixteen-paragraph-usa": (
        "ADCE4C4B24002E9",
        (2021, 6, 8, 13, 19),
        set(),
        [("mcc_reference", 25.8983, -80.28), ("doppler_a", 25.9317, -80.3167)],
    ),
    "us-national-elt-dt": (
        "2DD260409A3FDFF",
        (2022, 7, 27, 15, 0, 35),
        {"distress_tracking"},
        [("gnss", 37.6667, -97.4388)],
    ),
    "us-national-unreliable": (
        "D4EB2A9A69A68B6",
        (2015, 12, 24, 18, 7, 23),
        {"unreliable"},
        [("doppler_a", 42.9633, -58.3133), ("doppler_b", 53.365, -0.9833)],
    ),
}
MANGLES = {
    "quoted": lambda text: (
        "Subject: FW: DISTRESS COSPAS-SARSAT ALERT\n\nNo cancellation yet.\n\n"
        + textwrap.indent(text, "> > ", lambda line: True)
        + "\nRegards"
    ),
    "wrapped": lambda text: textwrap.fill(text, 31, break_long_words=False),
    "wrapped and quoted": lambda text: textwrap.indent(textwrap.fill(text, 40), "> "),
    "one line": lambda text: " ".join(text.split()),
    "lower case": str.lower,
    "typographic": lambda text: text.replace("-", "\u2013").replace(" ", "\u00a0"),
    "windows": lambda text: "\ufeff" + text.replace("\n", "\r\n"),
}
ALERT = """1. DISTRESS COSPAS-SARSAT INITIAL LOCATED ALERT
2. MSG NO. 00001 TESTMCC REF 00002
3. BEACON MESSAGE INFORMATION
HEX ID A0EDD244D6801C1
BEACON NUMBER ON AIRCRAFT OR VESSEL NO. 0
4. ALERT POSITION INFORMATION
DETECTED AT 04 MAR 30 1001 UTC BY MEOSAR
DOPPLER A - 38 30.0N 009 15.0W PROB 60
DOPPLER B - 41 00.0S 179 30.0E PROB 40
5. OTHER INFORMATION
"""


def sample(name):
    return (SAMPLES / f"{name}.txt").read_text()


def read_one(text):
    [alert] = read_alerts(text)
    return alert


@needs_samples
@pytest.mark.parametrize("name", EXPECTED)
def test_a_published_sample_reads_correctly(name):
    hex_id, time, flags, positions = EXPECTED[name]
    alert = read_one(sample(name))
    assert (alert.hex_id, alert.detected_at) == (hex_id, datetime(*time, tzinfo=UTC))
    assert {
        flag for flag in ("distress_tracking", "cancellation", "unreliable") if getattr(alert, flag)
    } == flags
    assert [
        (p.kind, round(p.latitude, 4), round(p.longitude, 4)) for p in alert.positions
    ] == positions
    assert len(alert.warnings) == ("unreliable" in flags or "IMAGE POSITION" in alert.text)
    assert alert.text == sample(name)


@needs_samples
@pytest.mark.parametrize("mangle", MANGLES)
def test_mail_and_word_processors_change_nothing(mangle):
    for name in EXPECTED:
        text = MANGLES[mangle](sample(name))
        assert read_one(text) == replace(read_one(sample(name)), text=text)


@needs_samples
@pytest.mark.parametrize("mangle", MANGLES)
def test_a_paste_of_several_is_split_and_nothing_is_lost(mangle):
    text = MANGLES[mangle]("\n".join(map(sample, EXPECTED)))
    alerts = read_alerts(text)
    assert [replace(alert, text="") for alert in alerts] == [
        replace(read_one(sample(name)), text="") for name in EXPECTED
    ]
    assert "".join(alert.text for alert in alerts) == text


@needs_samples
def test_the_details_of_a_tracking_alert_are_read():
    alert = read_one(sample("six-paragraph-elt-dt-cancellation"))
    assert (alert.title, alert.message_number) == ("USER CANCELLATION", "72432")
    assert (alert.aircraft_address, alert.operator_designator) == ("0F0F0F", "OTR")
    assert alert.activation == "AUTOMATIC BY EXTERNAL MEANS (AVIONICS)"
    assert (alert.country_code, alert.frequency_mhz, alert.detected_by) == (367, 406.05, "MEOSAR")


def test_messages_need_no_end_and_a_header_belongs_to_the_message_below_it():
    second = "/00001 00000/0000/30 063 1002\n/925/0000\n/A0EDD25474001C1\n/\n" + ALERT.replace(
        "HEX ID A0EDD244D6801C1", ""
    )
    alerts = read_alerts(ALERT + second)
    assert [(a.hex_id, a.other_hex_ids) for a in alerts] == [
        ("A0EDD244D6801C1", ()),
        ("A0EDD25474001C1", ()),
    ]


def test_both_doppler_candidates_keep_their_signs_and_probabilities():
    assert [(p.latitude, p.longitude, p.probability) for p in read_one(ALERT).positions] == [
        (38.5, -9.25, 60),
        (-41.0, 179.5, 40),
    ]


@pytest.mark.parametrize("bad", ["38 60.0N 009 15.0W", "91 00.0N 009 15.0W", "38 3X.0N 009", "??"])
def test_a_bad_position_costs_only_that_position(bad):
    alert = read_one(ALERT.replace("38 30.0N 009 15.0W", bad))
    assert [p.kind for p in alert.positions] == ["doppler_b"]
    assert "DOPPLER A position could not be read" in str(alert.warnings[0])


@pytest.mark.parametrize("bad", ["31 FEB 30 1001", "04 MAR 30 2561", "04 MAR 30 100", ""])
def test_a_bad_time_is_a_warning(bad):
    alert = read_one(ALERT.replace("04 MAR 30 1001", bad))
    assert (alert.hex_id, alert.detected_at) == ("A0EDD244D6801C1", None)
    assert "time of detection" in str(alert.warnings[0])


@pytest.mark.parametrize("empty", ["", "NIL", "(DEFAULT)", "UNKNOWN"])
def test_a_field_without_a_value_is_no_fault(empty):
    text = ALERT.replace("38 30.0N 009 15.0W PROB 60", empty) + f"DETECTION FREQUENCY: {empty}\n"
    alert = read_one(text + "6. REMARKS")
    assert (len(alert.positions), alert.warnings) == (1, ())


def test_a_bad_frequency_is_a_warning():
    assert "frequency" in str(read_one(ALERT + "DETECTION FREQUENCY 4O6.03 MHZ").warnings[0])


def test_a_whole_beacon_message_gives_its_id_without_the_position():
    text = ALERT.replace("HEX ID A0EDD244D6801C1", "30-HEX MSG: 911730400F37C4BE478E37FFFFFFFF")
    assert read_one(text).hex_id == "222E60801EFFBFF"


def test_ids_that_disagree_are_both_given():
    alert = read_one(ALERT.replace("REF 00002", "REF: A0EDD25474001C1"))
    assert (alert.hex_id, alert.other_hex_ids) == ("A0EDD244D6801C1", ("A0EDD25474001C1",))
    assert "A0EDD25474001C1" in str(alert.warnings[0])


def test_a_missed_detection_is_not_a_cancellation():
    alert = read_one(ALERT.replace("INITIAL LOCATED", "MISSED DETECTION"))
    assert (alert.title, alert.cancellation) == ("MISSED DETECTION", False)


def test_a_message_without_an_id_does_not_stop_the_others():
    broken, whole = read_alerts(ALERT.replace("A0EDD244D6801C1", "A0EDD2") + ALERT)
    assert (broken.hex_id, whole.hex_id) == ("", "A0EDD244D6801C1")
    assert "No hex ID" in str(broken.warnings[0])


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("good evening", "No hex ID"),
        (ALERT + "é" * (MAX_BYTES // 2), "over 1 MB"),
        (ALERT * 1001, "over 1000 alerts"),
    ],
    ids=["no ID", "too long", "too many"],
)
def test_a_refusal_says_why(text, reason):
    with pytest.raises(AlertError, match=reason):
        read_alerts(text)


def test_damage_never_raises_anything_else():
    chance = random.Random(185)
    for _ in range(500):
        characters = list(ALERT)
        for _ in range(8):
            characters[chance.randrange(len(characters))] = chance.choice("09 .-:/\0٣ßNW\n")
        text = "".join(characters)
        try:
            assert "".join(alert.text for alert in read_alerts(text)) == text
        except AlertError as error:
            assert "No hex ID" in str(error)


def test_a_search_is_told_from_an_alert():
    assert looks_like_alert(ALERT.lower())
    assert not looks_like_alert("A0EDD 244D6 801C1")
