from datetime import timedelta

import pytest
from django.template.loader import render_to_string

from registry.notices.filing import cancel_notice
from registry.notices.models import Notice
from tests.notices.planning import HEX_ID, START, TEST_ID, UNMODIFIED, notice


@pytest.mark.parametrize(("hours", "shown"), [(-4, False), (-2, True), (22, True), (23, False)])
def test_todays_tests(owner, time_machine, hours, shown):
    start = START.replace(hour=1)
    notice(owner, starts_at=start)
    time_machine.move_to(start + timedelta(hours=hours))
    assert Notice.objects.today().exists() == shown


@pytest.mark.parametrize(("hours", "shown"), [(-48, True), (23, True), (25, False)])
def test_a_beacon_shows_its_own_coming_and_recent_tests(owner, time_machine, hours, shown):
    notice(owner)
    time_machine.move_to(START + timedelta(hours=hours))
    assert Notice.objects.for_beacons([HEX_ID]).exists() == shown
    assert not Notice.objects.for_beacons([TEST_ID]).exists()


def test_either_length_of_a_second_generation_id_finds_the_notice(owner):
    whole = "A0F4BB8423D44951D00E1A0"
    notices = [notice(owner, hex_id=whole), notice(owner, hex_id=whole[:15])]
    assert list(Notice.objects.for_beacons([whole])) == notices
    assert list(Notice.objects.for_beacons([whole[:15]])) == notices


def test_a_cancelled_test_is_not_shown(owner):
    cancel_notice(notice(owner), by=owner)
    assert not Notice.objects.for_beacons([HEX_ID]).exists()


def test_it_is_worded_as_a_caution(owner):
    notice(owner, **UNMODIFIED, contact_name="<b>Shop</b>")
    html = render_to_string("notices/caution.html", {"notices": Notice.objects.standing()})
    for words in ("never a reason to ignore an alert", "Not yet authorised", "&lt;b&gt;Shop"):
        assert words in html
    assert 'href="tel:+3222000001"' in html
