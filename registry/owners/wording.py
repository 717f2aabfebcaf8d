"""A page about one PLB says PLB."""

from functools import wraps
from typing import Any

from django.http import HttpResponseBase

from accounts.access import UserRequest, View
from beacons.filing import BeaconType
from registry.language.plb_wording import worded_for
from registry.records.models import Registration, Submission
from registry.state import current_state


def in_the_beacons_words(view: View) -> View:
    """For a view whose address holds a `hex_id` or a submission's `reference`."""

    @wraps(view)
    def worded(request: UserRequest, **named: Any) -> HttpResponseBase:
        kind = None
        if BeaconType.PERSONAL in current_state().beacon_types:
            if "hex_id" in named:
                records = Registration.objects.for_hex(named["hex_id"])
                kind = records.values_list("type", flat=True).first()
            else:
                sent = Submission.objects.filter(reference=named["reference"])
                kind = sent.values_list("details__beacon__type", flat=True).first()
        with worded_for(kind or ""):
            return view(request, **named)

    return worded
