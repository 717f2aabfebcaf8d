"""Records and alerts that several of the desk's tests start from."""

import html
from datetime import UTC, datetime, timedelta

from django.urls import reverse
from django.utils.html import strip_tags

from registry.incidents.demo_alerts import specimen_alert
from tests import cast

HEX_ID = "A0EDD244D6801C1"  # CS-DZZ's first ELT
TRACKER = "20F224A8E83FDFF"  # CS-TNP's ELT(DT)
TRACKER_MESSAGE = "907912547409D0922E56EEDB181219"
SECOND_GENERATION = "A0F4BB8423D44951D00E1A0"  # on CS-TNP too, with the designator TAP
FOREIGN = "A1264934C29DAF1"
NOON = datetime(2026, 3, 4, 12, tzinfo=UTC)


def airliner(hex_id=TRACKER, **beacon):
    return cast.answers(
        "TNP",
        beacon={"hex_id": hex_id, "type": "DT", "elt_number": None, "homing_121_5": False} | beacon,
        aircraft={
            "operator": "Linhas Fictícias",
            "operator_designator": "TAP",
            "operations_contact": "Centro de Operações",
            "operations_phone": "+351210000024",
        },
    )


def alert(hex_id=HEX_ID, *positions, seconds=0, **options):
    return specimen_alert(hex_id, NOON + timedelta(seconds=seconds), *positions, **options)


def burst(seconds, position, **options):
    return alert(TRACKER, f"GNSS - {position}", seconds=seconds, tracking=True, **options)


def enter(client, text):
    """Put the text in the box and press Look up."""
    return client.post(reverse("rescue:desk"), {"q": text}, follow=True)


def words(response):
    return " ".join(html.unescape(strip_tags(response.text)).split())
