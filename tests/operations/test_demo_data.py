import pytest
from django.contrib.auth import authenticate

from accounts.models import User
from beacons.states import all_states
from registry.notices.models import Notice
from registry.operations import demo
from registry.records.aircraft.carriage import fleet_of, selections
from registry.records.models import Discrepancy, OutstandingChange, Owner, Registration, Submission


@pytest.mark.parametrize("state", sorted(all_states()))
def test_the_demo_has_about_sixty_elts_in_varied_states(db, settings, state):
    settings.ELT_STATE = state
    demo.populate()
    records = Registration.objects
    assert 50 <= records.count() <= 70
    assert set(records.values_list("status", flat=True)) == set(Registration.Status.values)
    assert records.unconfirmed().exists()
    assert set(Discrepancy.objects.values_list("kind", flat=True)) == set(Discrepancy.Kind.values)
    has_deadlines = state != "FR"
    assert OutstandingChange.objects.overdue().exists() == has_deadlines
    assert Submission.objects.overdue().exists() == has_deadlines
    assert all(
        email.endswith("@example.org")
        for email in Owner.objects.exclude(email="").values_list("email", flat=True)
    )
    clerk, profile = User.objects.get(role="staff"), all_states()[state]
    fleet = selections(fleet_of(clerk), clerk)
    assert fleet["falls_short"].exists() == fleet["exempt"].exists() == profile.has_carriage_rules
    assert Notice.objects.awaiting_approval().exists() == profile.test_conditions_bind
    for role, email, password in demo.SIGN_INS:
        assert authenticate(email=email, password=password).role == role
