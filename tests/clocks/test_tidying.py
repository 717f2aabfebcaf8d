from registry.notices.models import Notice
from registry.records.models import Attachment
from tests import cast
from tests.notices import planning


def test_the_sweep_erases_what_has_expired(after, registration, owner, staff, time_machine):
    time_machine.move_to(planning.NOW)
    planning.notice(owner)
    cast.register(owner, staff, cast.change(registration, "deregistration", reason="destroyed"))
    after(days=3600)
    assert Notice.objects.exists()
    after(days=60)
    assert not Notice.objects.exists()
    assert cast.fresh(registration).contacts == []


def test_an_abandoned_scan_goes_and_a_drafts_licence_stays(after, owner, staff):
    for user in (owner, staff):
        Attachment.objects.create(name="a.pdf", size=1, content=cast.PDF, uploaded_by=user)
    after(days=6)
    assert Attachment.objects.count() == 2
    after(days=2)
    assert Attachment.objects.get().uploaded_by == owner
