import pytest

from beacons.filing import Contact
from beacons.states import get_state
from tests.states.filings import filing

PILOT = Contact(name="A", phone="+351210000002", usually_aboard=True)
SISTER = Contact(name="B", phone="+351210000003")


@pytest.mark.parametrize(
    ("contacts", "advice"),
    [
        ((PILOT, SISTER), {"first_contact_aboard"}),
        ((PILOT, PILOT, SISTER), {"first_contact_aboard"}),
        ((SISTER, PILOT), set()),
        ((PILOT,), {"all_contacts_aboard"}),
    ],
)
def test_somebody_on_the_ground_should_be_rung_first(contacts, advice):
    findings = get_state("PT").assess(filing(contacts=contacts))
    assert {finding.code for finding in findings if "aboard" in finding.code} == advice
