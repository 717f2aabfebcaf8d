import threading

import pytest
from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, connection, transaction

from registry.records.casework.decide import approve, reject, return_with_question, withdraw
from registry.records.casework.submit import resubmit
from registry.records.errors import Conflict, Refused
from registry.records.models import Registration, RegistrationEvent
from tests import cast


def test_approving_enters_it_and_fills_in_section_six(submission, staff):
    entered = approve(submission, by=staff, note="Licence seen.")
    assert (entered.status, entered.decided_by, entered.note) == ("entered", staff, "Licence seen.")
    assert cast.fresh(entered.registration).details() == submission.details


def test_a_warning_needs_a_note(submission, staff):
    with pytest.raises(Refused):
        approve(submission, by=staff, note=" ")
    assert not Registration.objects.exists()


@pytest.mark.parametrize("role", ["owner", "officer"])
def test_only_staff_decide(submission, role, request):
    user = request.getfixturevalue(role)
    with pytest.raises(PermissionDenied):
        approve(submission, by=user, note="Mine.")
    with pytest.raises(PermissionDenied):
        reject(submission, by=user, reason="No.")


def test_a_returned_submission_is_corrected_under_its_reference(submission, owner, outsider, staff):
    return_with_question(submission, by=staff, question="Which colour?")
    with pytest.raises(PermissionDenied):
        resubmit(submission, cast.answers(), by=outsider)
    again = resubmit(submission, cast.answers(aircraft={"colour": "Amarelo"}), by=owner)
    assert (again.reference, again.status) == (submission.reference, "pending")
    assert again.earlier_versions[0]["answers"] == submission.answers
    assert approve(again, by=staff, note="Good.").registration.aircraft.colour == "Amarelo"


def test_a_faulty_correction_leaves_it_returned(submission, owner, staff):
    return_with_question(submission, by=staff, question="Whom do we ring?")
    with pytest.raises(Refused):
        resubmit(submission, cast.answers(beacon={"hex_id": "1"}), by=owner)
    submission.refresh_from_db()
    assert (submission.status, submission.message) == ("returned", "Whom do we ring?")


def test_a_withdrawn_submission_cannot_be_entered(submission, owner, outsider, staff):
    with pytest.raises(PermissionDenied):
        withdraw(submission, by=outsider)
    withdraw(submission, by=owner)
    with pytest.raises(Conflict, match="Withdrawn"):
        approve(submission, by=staff, note="Too late.")


def test_of_two_claims_to_one_id_only_one_is_entered(submission, outsider, staff):
    rival = cast.file(outsider, cast.answers() | cast.BUYER)
    approve(submission, by=staff, note="First.")
    with pytest.raises(Conflict, match="live registration"):
        approve(rival, by=staff, note="Second.")


def test_the_database_holds_one_live_registration_per_id(registration):
    registration.pk = None
    with pytest.raises(IntegrityError), transaction.atomic():
        registration.save()


@pytest.mark.django_db(transaction=True)
def test_people_acting_at_once_enter_it_once(submission, staff):
    together, outcomes = threading.Barrier(4), []

    def act():
        together.wait()
        try:
            outcomes.append(approve(submission, by=staff, note="Checked.").status)
        except Conflict:
            outcomes.append("conflict")
        finally:
            connection.close()

    clerks = [threading.Thread(target=act) for _ in range(4)]
    for clerk in clerks:
        clerk.start()
    for clerk in clerks:
        clerk.join()
    assert sorted(outcomes) == ["conflict"] * 3 + ["entered"]
    assert RegistrationEvent.objects.count() == 1
