import json
from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from registry.records.assessment import assess
from registry.records.errors import Conflict, Refused
from registry.records.models import Registration, Submission
from tests import cast


def codes(findings):
    return {(finding.code, finding.field) for finding in findings}


def test_the_published_example_lacks_only_its_licence(owner):
    example = cast.SHARED / "examples" / "submission.json"
    if not example.exists():
        pytest.skip("The shared examples are not beside this checkout.")
    findings = assess(json.loads(example.read_text()), by=owner).findings
    assert [finding.code for finding in findings if finding.level != "note"] == ["licence_missing"]


def test_filing_leaves_the_register_alone(submission):
    assert submission.status == "pending"
    assert not Registration.objects.exists()


def test_answers_as_people_type_them_give_the_clean_result(owner):
    clean = cast.file(owner).details
    typed = cast.answers(
        beacon={"hex_id": " aOedd-244d6 8o1c1 ", "type": "af", "type_approval": "0112"},
        owner={"country": "portugal", "phone_work": "21 000 0001", "email": "Owner@Example.ORG "},
        aircraft={"mark": "cs dzz", "address": "49 13 5a", "navigation": "gps, vor"},
    )
    typed["contacts"][0] |= {
        "name": " Operac\u0327o\u0303es  de Exemplo\0",
        "phone": "00351210000002",
    }
    assert cast.file(owner, typed).details == clean


def test_a_telephone_keeps_its_extension(owner):
    filed = cast.file(owner, cast.answers(owner={"phone_work": "210 000 001 ext. 12"}))
    assert filed.details["owner"]["phone_work"] == "+351210000001;ext=12"


def test_a_national_number_that_two_countries_have_is_not_guessed(owner):
    filed = cast.answers(owner={"country": "ES", "phone_work": "912 345 678"})
    assert ("invalid", "owner.phone_work") in codes(assess(filed, by=owner).errors)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"kind": "sale"}, "kind"),
        ({"beacon": {"type_approval": -1}}, "beacon.type_approval"),
        ({"beacon": {"type_approval": 10**30}}, "beacon.type_approval"),
        ({"beacon": {"homing_121_5": "perhaps"}}, "beacon.homing_121_5"),
        ({"beacon": {"battery_expires_on": "2031-02-30"}}, "beacon.battery_expires_on"),
        ({"owner": {"name": "x" * 201}}, "owner.name"),
        ({"owner": {"email": "nobody"}}, "owner.email"),
        ({"owner": "Somebody"}, "owner"),
        ({"aircraft": {"color": "red"}}, "aircraft.color"),
        ({"aircraft": {"address": "4.95E+04"}}, "aircraft.address"),
        ({"contacts": [{"name": "Example", "phone": "12"}]}, "contacts.0.phone"),
        ({"contacts": cast.CONTACTS * 6}, "contacts"),
    ],
)
def test_an_unreadable_answer_is_named_and_nobody_can_override_it(staff, changes, field):
    with pytest.raises(Refused) as refusal:
        cast.file(staff, cast.answers(**changes), override_reason="As on the paper.")
    assert ("invalid", field) in codes(refusal.value.findings)
    assert not Submission.objects.exists()


def test_only_staff_may_override_an_error_and_only_with_a_reason(owner, staff):
    miscoded = cast.answers(beacon={"hex_id": cast.answers("DZY")["beacon"]["hex_id"]})
    for user in (owner, staff):
        with pytest.raises(Refused):
            cast.file(user, miscoded)
    with pytest.raises(PermissionDenied):
        cast.file(owner, miscoded, override_reason="Trust me.")
    assert cast.file(staff, miscoded, override_reason="Read with a tester.").override_reason


def test_an_unreadable_id_cannot_be_overridden(staff):
    with pytest.raises(Refused):
        cast.file(staff, cast.answers(beacon={"hex_id": "A0EDD244"}), override_reason="Faint fax.")


def test_an_officer_cannot_file(officer):
    with pytest.raises(PermissionDenied):
        cast.file(officer)


def test_an_elt_may_have_no_aircraft(owner, staff):
    assert cast.register(owner, staff, cast.answers(aircraft=None)).aircraft is None


def test_a_retry_files_once(owner, outsider):
    first = cast.file(owner, idempotency_key="k")
    assert cast.file(owner, idempotency_key="k") == first
    assert cast.file(outsider, idempotency_key="k") != first
    with pytest.raises(Conflict):
        cast.file(owner, cast.answers("DZY"), idempotency_key="k")


def test_a_paper_form_keeps_its_true_time_of_receipt(staff, owner):
    arrived = timezone.now() - timedelta(hours=30)
    assert cast.file(staff, received_at=arrived).entry_due_at == arrived + timedelta(hours=48)
    with pytest.raises(PermissionDenied):
        cast.file(owner, received_at=arrived)
    with pytest.raises(Refused):
        cast.file(staff, received_at=timezone.now() + timedelta(days=1))


def test_paper_forms_share_an_owner_only_if_more_than_the_name_agrees(staff):
    first = cast.register(staff, staff)
    assert cast.register(staff, staff, cast.answers("DZY")).owner == first.owner
    namesake = cast.answers("DZX") | {"owner": cast.BUYER["owner"] | {"name": first.owner.name}}
    assert cast.register(staff, staff, namesake).owner != first.owner


def test_a_taken_id_or_mark_reveals_only_that_it_is_taken(registration, outsider):
    for number, code in ((0, "hex_id_taken"), (1, "mark_taken")):
        filed = cast.answers(elt_number=number) | cast.BUYER
        findings = assess(filed, by=outsider).findings
        assert code in {finding.code for finding in findings}
        assert "Exemplo" not in " ".join(str(finding.message) for finding in findings)
