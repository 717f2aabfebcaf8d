"""Between a form and a spreadsheet, the newer one stands."""

from datetime import timedelta

from django.utils import timezone

from registry.records.casework.decide import approve
from tests import cast
from tests.exchange.steps import record, row

TOWER = [{"name": "Torre de Exemplo", "phone": "+351210000004"}]


def test_a_letter_from_before_the_import_is_newer_than_an_old_row(run, staff):
    run(row(entered_at="2005-04-25"))
    letter = cast.change(record(), contacts=TOWER, owner={"phone_work": "+351210000005"})
    changed = cast.register(staff, staff, letter, received_at=timezone.now() - timedelta(days=1))
    assert changed.contacts[0]["phone"] == "+351210000004"
    assert changed.owner.phone_work == "+351210000005"


def test_a_waiting_form_does_not_undo_a_later_import(run, staff):
    run(row())
    waiting = cast.file(staff, cast.change(record(), contacts=TOWER, aircraft={"colour": "Azul"}))
    run(row(aircraft__colour="Verde", contacts__0__phone="+351210000006"))
    approve(waiting, by=staff, note="Checked.")
    assert (record().contacts[0]["phone"], record().aircraft.colour) == ("+351210000006", "Verde")
