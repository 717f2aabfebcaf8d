from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied

from registry.notices import filing
from registry.notices.models import Notice
from registry.records.errors import Conflict, Refused
from tests.notices.planning import HEX_ID, START, UNMODIFIED, notice


def recipients(mailoutbox):
    addresses = sorted(address for mail in mailoutbox for address in mail.to)
    mailoutbox.clear()
    return addresses


def test_filing_tells_the_filer_and_cautions_the_rcc(owner, officer, staff, mailoutbox):
    filed = notice(owner, hex_id="99add 1337o 401c1", contact_phone="02 200 00 01")
    assert (filed.status, filed.hex_id, filed.contact_phone) == ("notified", HEX_ID, "+3222000001")
    [caution] = [mail for mail in mailoutbox if mail.to == [officer.email]]
    assert "never a reason to ignore an alert" in caution.body
    assert "4 Mar 2030, 10:01 UTC" in caution.body
    assert recipients(mailoutbox) == [owner.email, officer.email]


def test_each_reader_gets_their_own_language(owner, officer, mailoutbox):
    officer.language = "nl"
    officer.save()
    notice(owner)
    assert [mail.subject.split(":")[0] for mail in mailoutbox] == [
        "Beacon test announced",
        "Bakentest aangekondigd",
    ]


def test_belgium_refuses_what_breaks_a_condition(owner, mailoutbox):
    with pytest.raises(Refused, match="5 seconds"):
        notice(owner, duration_seconds=6)
    assert (Notice.objects.count(), mailoutbox) == (0, [])


@pytest.mark.parametrize("state", ["PT", "SE"])
def test_elsewhere_a_broken_condition_is_kept_as_advice(owner, settings, state):
    settings.ELT_STATE = state
    [advice] = notice(owner, duration_seconds=6).standing_findings
    assert (advice.level, advice.code) == ("note", "longer_than_five_seconds")


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"contact_phone": "12"}, "contact.phone"),
        ({"contact_name": "\u200b"}, "contact.name"),
        ({"longitude": None}, "location.longitude"),
        ({"latitude": None, "longitude": None, "address": ""}, "location.address"),
        (UNMODIFIED | {"objective": ""}, "objective"),
        ({"starts_at": START.replace(year=9999, month=12, day=31, hour=23)}, "starts_at"),
    ],
)
def test_an_answer_that_will_not_do_is_named(owner, changes, field):
    with pytest.raises(Refused) as refusal:
        notice(owner, **changes)
    assert [each.field for each in refusal.value.findings if each.level == "error"] == [field]


def test_the_same_notice_sent_twice_is_filed_once(owner, mailoutbox):
    assert notice(owner) == notice(owner)
    assert len(mailoutbox) == 1


def test_an_account_has_a_daily_limit(owner, outsider, monkeypatch):
    monkeypatch.setattr(filing, "MAX_NOTICES_A_DAY", 1)
    notice(owner)
    notice(outsider)
    with pytest.raises(Refused, match="in a day"):
        notice(owner, duration_seconds=4)


def test_an_officer_files_nothing(officer):
    with pytest.raises(PermissionDenied):
        notice(officer)


def test_an_unmodified_beacon_waits_for_approval(owner, staff, officer, mailoutbox):
    filed = notice(owner, **UNMODIFIED)
    assert not filed.is_authorised
    assert recipients(mailoutbox) == [owner.email, staff.email]
    with pytest.raises(PermissionDenied):
        filing.record_decision(filed, by=owner, approved=True)
    approved = filing.record_decision(filed, by=staff, approved=True, note="Message 42")
    assert (approved.is_authorised, approved.standing_findings) == (True, [])
    assert recipients(mailoutbox) == [owner.email, officer.email]
    with pytest.raises(Conflict):
        filing.record_decision(filed, by=staff, approved=False)


def test_a_refused_test_is_told_to_its_filer_alone(owner, staff, officer, mailoutbox):
    filed = notice(owner, **UNMODIFIED)
    mailoutbox.clear()
    assert not filing.record_decision(filed, by=staff, approved=False).is_authorised
    assert "Do not carry out this test" in mailoutbox[0].body
    assert recipients(mailoutbox) == [owner.email]


def test_cancelling_tells_the_rcc(owner, outsider, officer, mailoutbox):
    filed = notice(owner)
    mailoutbox.clear()
    for stranger in (outsider, officer):
        with pytest.raises(PermissionDenied):
            filing.cancel_notice(filed, by=stranger)
    assert filing.cancel_notice(filed, by=owner).status == "cancelled"
    assert recipients(mailoutbox) == [owner.email, officer.email]


def test_a_test_that_is_over_stays_on_record(owner, time_machine):
    filed = notice(owner)
    time_machine.move_to(START + timedelta(minutes=1))
    with pytest.raises(Conflict):
        filing.cancel_notice(filed, by=owner)
