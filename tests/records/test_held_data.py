"""An owner's download has all that is its own, and nothing of another's."""

from datetime import UTC, datetime

import pytest
from django.core.exceptions import PermissionDenied

from accounts.models import Role, User
from accounts.tokens import issue_token
from beacons.findings import Finding, Level
from beacons.text import Text
from registry.incidents.held_data import calls_held_on
from registry.incidents.models import Incident
from registry.records.models import AccessLog
from registry.records.privacy.held_data import data_held_on
from tests.records import rows

NOW = datetime(2030, 3, 1, 9, tzinfo=UTC)


@pytest.fixture(autouse=True)
def _clock_stands_still(time_machine):
    time_machine.move_to(NOW, tick=False)


def held(user):
    return data_held_on(user, channel="web")


def column(listed, name):
    return [row[name] for row in listed]


def test_only_an_owner_with_an_account_has_one(owner):
    with pytest.raises(PermissionDenied):
        held(User(role=Role.OWNER))
    owner.role = Role.STAFF
    with pytest.raises(PermissionDenied):
        held(owner)


def test_the_account_is_described_and_the_download_logged(owner, outsider):
    for user in (owner, outsider):
        issue_token(user, name=user.email)
        user.organisation.member_invitations.create(
            email=f"new.{user.email}", digest=user.email, expires_at=NOW
        )
        rows.notice(user, user.email[:5])
    data = held(owner)
    assert (data["made_at"], data["organisation"]) == (NOW, owner.organisation.name)
    assert column(data["members"], "email") == column(data["api_tokens"], "name") == [owner.email]
    assert column(data["invited_members"], "email") == [f"new.{owner.email}"]
    assert column(data["account_log"], "action").count("token_made") == 1
    assert column(data["test_notices"], "reference") == ["owner"]
    assert not {"filed_by", "decided_by"} & data["test_notices"][0].keys()
    entry = AccessLog.objects.get()
    assert (entry.user, entry.action, entry.query) == (owner, "export", "all data held")


def test_records_aircraft_and_history_are_its_own(owner, outsider, staff):
    own, other = rows.record(owner, 0, import_notes=["Key"]), rows.record(outsider, 1)
    own.aircraft.exemptions.create(grounds="Glider", granted_by=staff)
    for record in (own, other):
        rows.event(record, actor=staff, before={"status": "earlier"})
    data = held(owner)
    assert data["owners"] == [own.owner.answers()]
    exemptions = [{"grounds": "Glider", "valid_until": None}]
    assert data["aircraft"] == [
        own.aircraft.answers() | {"exemptions": exemptions, "aircraft_register": {}}
    ]
    assert data["registrations"] == [
        own.snapshot() | {"entered_at": NOW, "ended_at": None, "import_notes": ["Key"]}
    ]
    assert data["history"] == [
        {
            "at": NOW,
            "action": "changed",
            "by": staff.get_role_display(),
            "channel": "web",
            "before": {"status": "earlier"},
            "after": {"status": "active"},
        }
    ]


def test_forms_and_files_are_its_own_less_what_was_anothers(owner, outsider):
    finding = Finding(Level.NOTE, "code", "", Text("Sure?")).to_json()
    versions = [{"answers": "another's", "withheld": True}, {"answers": "own"}]
    own = rows.form(owner, earlier_versions=versions, findings=[finding], note="For staff")
    file, _other = rows.file(owner, own), rows.file(outsider, rows.form(outsider))
    data = held(owner)
    (form,) = data["submissions"]
    assert (form["reference"], form["findings"]) == (own.reference, ["Sure?"])
    assert form["earlier_versions"] == versions[1:] and "For staff" not in str(form)
    assert data["files"] == [
        {"path": f"files/{file.pk}-a.pdf", "purpose": "licence", "uploaded_at": NOW}
    ]


def test_announced_sales_and_objections_are_those_of_its_own_time(owner, outsider, staff):
    own, other = rows.record(owner, 0), rows.record(outsider, 1)
    rows.announcement(own, owner, buyer_name="Own buyer")
    rows.announcement(own, outsider, buyer_name="The earlier holder's", holder=other.owner)
    rows.announcement(own, staff, buyer_name="What staff heard")
    rows.announcement(other, outsider, buyer_name="Another's buyer")
    for holder, objection in ((own.owner, "Mine"), (own.owner, ""), (other.owner, "Theirs")):
        rows.form(staff, holder=holder, objection=objection)
    data = held(owner)
    assert column(data["announced_changes"], "buyer_name") == ["Own buyer"]
    assert column(data["objections"], "objection") == ["Mine"]


def test_drafts_are_those_unsent_of_forms_that_are_still_its_own(owner, outsider):
    own, gone = rows.form(owner), rows.form(outsider)
    owner.drafts.create(typed="new")
    owner.drafts.create(typed="correction", correcting=own)
    owner.drafts.create(typed="handed over", correcting=gone)
    owner.drafts.create(typed="sent", sent_as=own)
    outsider.drafts.create(typed="another's")
    assert sorted(column(held(owner)["drafts"], "typed")) == ["correction", "new"]


def test_calls_are_those_to_its_own_numbers_about_its_own_beacons(owner, outsider, officer):
    contacts = [{"name": "4", "phone": "1"}]
    own = rows.record(owner, 0, contacts=contacts)
    other = rows.record(outsider, 1, contacts=contacts)
    own.owner.phone_work, own.aircraft.operations_phone = "2", "3"
    own.owner.save()
    own.aircraft.save()
    for record in (own, other):
        incident = Incident.objects.create(short_id=record.short_id)
        for phone in ("1", "2", "3", "4", ""):
            incident.entries.create(by=officer, action="call", phone=phone, result="answered")
    calls = calls_held_on(owner)["calls_from_rescue_centres"]
    assert sorted(calls, key=lambda call: call["phone"]) == [
        {"hex_id": own.hex_id, "at": NOW, "phone": phone, "result": "answered"} for phone in "123"
    ]
