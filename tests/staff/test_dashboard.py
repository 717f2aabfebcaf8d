from datetime import UTC, date, datetime, timedelta

from django.urls import reverse
from django.utils import timezone

from registry.operations.tasks import recount_figures
from registry.records.casework.announced_changes import announce_change
from registry.records.reports import slow_counts
from registry.records.reports.figures import Due, Freshness, Month, current_figures
from tests import cast


def test_figures(owner, staff, client_of, time_machine):
    def ago(**length):
        return timezone.now() - timedelta(**length)

    time_machine.move_to(datetime(2027, 1, 5, tzinfo=UTC))
    old = cast.register(owner, staff, cast.answers("OLD"))
    time_machine.move_to(datetime(2030, 7, 15, 12, tzinfo=UTC))
    prompt = cast.register(owner, staff)
    # Just after midnight on 1 July in Lisbon.
    cast.register(
        staff, staff, cast.answers("AAA"), received_at=datetime(2030, 6, 30, 23, 30, tzinfo=UTC)
    )
    for letters, hours in (("BBB", 1), ("CCC", 40), ("DDD", 49)):
        cast.file(staff, cast.answers(letters), received_at=ago(hours=hours))
    late = cast.change(prompt, contacts=cast.BUYER["contacts"], changed_at=ago(days=2).isoformat())
    assert cast.file(owner, late).status == "entered"
    announce_change(old, by=staff, nature="export", changed_at=ago(hours=30))

    figures = current_figures()

    assert figures.submissions == Due(in_time=1, due_soon=1, overdue=1)
    assert figures.changes == Due(in_time=0, due_soon=0, overdue=1)
    assert figures.proofs == Due(in_time=1, due_soon=0, overdue=2)
    assert figures.months[0] == Month(date(2029, 8, 1), 0, 0, 0, 0)
    assert figures.months[-1] == Month(
        date(2030, 7, 1), entered_in_time=1, entered_late=2, changes_in_time=0, changes_late=1
    )
    assert figures.freshness == Freshness(recent=2, ageing=0, stale=1, very_stale=0)
    page = client_of(staff).get(reverse("staff:dashboard"))
    assert "33%" in page.text
    assert '<th scope="row">July 2030</th><td>1</td><td>2</td>' in page.text


def test_an_empty_registry_claims_no_share(desk):
    assert desk.get(reverse("staff:dashboard")).context["share"] == "–"


def test_a_large_register_is_counted_in_the_background(
    owner, staff, desk, monkeypatch, time_machine
):
    def live_after_registering(letters):
        cast.register(owner, staff, cast.answers(letters))
        return current_figures().freshness.total

    time_machine.move_to(timezone.now())
    monkeypatch.setattr(slow_counts, "LARGE", 1)
    assert live_after_registering("AAA") == 1
    assert "15 minutes old" not in desk.get(reverse("staff:dashboard")).text
    assert [live_after_registering(letters) for letters in ("BBB", "CCC")] == [2, 2]
    assert current_figures().proofs.total == 3
    assert "15 minutes old" in desk.get(reverse("staff:dashboard")).text

    recount_figures()
    assert live_after_registering("DDD") == 3
    time_machine.shift(timedelta(minutes=16))  # with no worker running
    assert current_figures().freshness.total == 4
