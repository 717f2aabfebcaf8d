import re
from datetime import timedelta

import pytest
from django.utils import timezone, translation

from registry.language.plb_wording import worded_for
from registry.records.models import Submission
from tests import cast
from tests.owners.visit import Visit, up_to

PLB = "214E7A89A4FFBFF"


@pytest.mark.parametrize(
    ("state", "languages"), [("PT", {"en", "pt"}), ("SE", {"en"}), ("BE", {"en"})]
)
def test_only_portugals_form_is_bilingual(client, settings, state, languages):
    settings.ELT_STATE = state
    page = Visit(client, "register").html
    assert set(re.findall(r'<span[^>]* lang="(\w+)"', page[page.index("<main") :])) == languages


def test_the_check_page_folds_away_what_is_for_the_authority(client):
    page = up_to("check", client).html
    in_sight = re.sub(r"<details.*?</details>", "", page, flags=re.S)
    for folded in ("010010010001001101011010", "Staff then add"):
        assert (folded in page, folded in in_sight) == (True, False)


def test_a_plb_is_called_a_plb(client, settings, owner, staff, sweep):
    settings.ELT_STATE = "SE"
    visit = Visit(client, "register").send(no_aircraft="on", beacon_hex_id=PLB)
    assert all(words in visit.text for words in ("About the PLB", "PLB model", "Survival ELT (S)"))
    beacon = {"hex_id": PLB, "type": "PLB", "type_approval": 245, "model": "ELT 9"}
    plb = cast.register(owner, staff, cast.answers(beacon=beacon))
    page = Visit(client, "beacon", plb.hex_id).text
    assert all(words in page for words in ("PLB data", "PLB model ELT 9"))
    assert any("the PLB's label" in mail.body for mail in sweep())
    elt = cast.register(owner, staff)
    assert "ELT data" in Visit(client, "beacon", elt.hex_id).text


@pytest.mark.parametrize(
    ("language", "text", "worded"),
    [
        ("fr", "About the ELT", "Le PLB"),
        ("sv", "About the ELT", "Om PLB:n"),
        ("en", "ELT register", None),
        ("en", "Does it carry an automatic fixed ELT for 121.5 MHz only?", None),
    ],
)
def test_in_each_language_and_only_of_itself(language, text, worded):
    with translation.override(language), worded_for("PLB"):
        assert translation.gettext(text) == (worded or text)


def test_a_plbs_form_keeps_the_readers_language(client, settings, owner, staff):
    settings.ELT_STATE = "SE"
    client.cookies[settings.LANGUAGE_COOKIE_NAME] = "sv"
    beacon = {"hex_id": PLB, "type": "PLB", "type_approval": 245}
    cast.register(owner, staff, cast.answers(beacon=beacon))
    visit = Visit(client, "battery", PLB)
    assert "PLB:n" in visit.text
    assert 'lang="sv" aria-current="true"' in visit.html
    visit.send(beacon_battery_expires_on="03/39")
    assert Submission.objects.latest("pk").language == "sv"


def test_reminders_call_a_plb_a_plb(settings, owner, outsider, staff, sweep, time_machine):
    settings.ELT_STATE = "SE"
    soon = {"battery_expires_on": (timezone.now() + timedelta(days=100)).date()}
    plb = {"hex_id": PLB, "type": "PLB", "type_approval": 245}
    cast.register(owner, staff, cast.answers(beacon=plb | soon))
    cast.register(outsider, staff, cast.answers("DZY", beacon=soon, **cast.BUYER))
    sweep()
    time_machine.move_to(timezone.now() + timedelta(days=800))
    mails = sweep()
    for reader, said, unsaid in ((owner, "PLB", "ELT"), (outsider, "ELT", "PLB")):
        subjects = [mail.subject for mail in mails if mail.to == [reader.email]]
        assert subjects
        assert all(said in subject and unsaid not in subject for subject in subjects)
