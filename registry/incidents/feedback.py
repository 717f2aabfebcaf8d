"""What is recorded when an incident closes, after NOAA's USMCC manual 5.1, annexes 6 and 12."""

from typing import TypedDict

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

MAX_PEOPLE = 9999


class Outcome(models.TextChoices):
    DISTRESS = "distress", _("Distress")
    FALSE_ALERT = "false_alert", _("False alert")
    TEST = "test", pgettext_lazy("outcome of an incident", "Test")
    UNDETERMINED = "undetermined", _("Undetermined")


class Cause(models.TextChoices):
    INSTALLATION = "installation", _("Mishandled in installation")
    MAINTENANCE = "maintenance", _("Mishandled in testing, maintenance or storage")
    USE = "use", _("Mishandled in use, hoax or unannounced test")
    DISPOSAL = "disposal", _("Mishandled in disposal")
    SWITCH = "switch", _("Switch fault, hard landing or vibration")
    WATER = "water", _("Water in the beacon")
    SELF_TEST = "self_test", _("Self-test sent as distress")
    ELECTRONICS = "electronics", _("Electronic fault")
    BRACKET = "bracket", _("Failed bracket")
    HYDROSTATIC_RELEASE = "hydrostatic_release", _("Failed hydrostatic release")
    MAGNET = "magnet", _("Failed mounting magnet")
    ENVIRONMENT = "environment", _("Weather or other surroundings")
    UNKNOWN = "unknown", _("Reason unknown")
    AUTOMATIC = "automatic", _("Activated automatically")
    MANUAL = "manual", _("Activated by hand")
    METHOD_UNKNOWN = "method_unknown", _("Not known how it was activated")
    INCONCLUSIVE = "inconclusive", _("Inconclusive")


_OF_DISTRESS = (Cause.AUTOMATIC, Cause.MANUAL, Cause.METHOD_UNKNOWN)
_OF_NO_DISTRESS = tuple(c for c in Cause if c not in (*_OF_DISTRESS, Cause.INCONCLUSIVE))
CAUSES: dict[str, tuple[Cause, ...]] = {
    Outcome.DISTRESS: _OF_DISTRESS,
    Outcome.FALSE_ALERT: _OF_NO_DISTRESS,
    Outcome.TEST: (Cause.MAINTENANCE, Cause.USE, Cause.SELF_TEST),
    Outcome.UNDETERMINED: (Cause.INCONCLUSIVE,),
}


class Accuracy(models.TextChoices):
    ACCURATE = "accurate", pgettext_lazy("a record's details", "Right")
    INACCURATE = "inaccurate", pgettext_lazy("a record's details", "Wrong")
    UNVERIFIED = "unverified", pgettext_lazy("a record's details", "Not checked")


RECORD_PARTS = {
    "owner_accuracy": _("Owner's details"),
    "contacts_accuracy": _("Contacts' details"),
    "aircraft_accuracy": _("Aircraft's details"),
}


class RegisterUse(models.TextChoices):
    PRIMARY = "primary", _("It was the main means")
    CONTRIBUTED = "contributed", _("It contributed")
    NOT_USED = "not_used", _("It was not used")


class AlertRole(models.TextChoices):
    ONLY_NOTICE = "only_notice", _("It was the only notice")
    FIRST_NOTICE = "first_notice", _("It was the first notice")
    ASSISTED = "assisted", _("It assisted")
    NONE = "none", _("It played no part")


class Feedback(TypedDict, total=False):
    """All that closing records beside the outcome. Each is a field of the incident."""

    cause: str
    owner_accuracy: str
    contacts_accuracy: str
    aircraft_accuracy: str
    register_use: str
    alert_role: str
    people_in_distress: int | None
    people_rescued: int | None
    actual_position: str


FEEDBACK_FIELDS = tuple(Feedback.__annotations__)
