"""The answers offered where an item is a choice, with their labels."""

from typing import TYPE_CHECKING

from django.utils.translation import gettext_lazy as _

from beacons.filing import BeaconType, Category, Encoding, Kind, Reason

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

Choices = dict[str, "StrOrPromise"]

KINDS: Choices = {
    Kind.NEW.value: _("New national ELT registration"),
    Kind.OWNERSHIP_CHANGE.value: _("Change of ELT ownership"),
    Kind.INFORMATION_CHANGE.value: _("Change of ELT information"),
    Kind.DEREGISTRATION.value: _("ELT de-registration"),
}
BEACON_TYPES: Choices = {
    BeaconType.AUTOMATIC_FIXED.value: _("Automatic fixed ELT (AF)"),
    BeaconType.AUTOMATIC_PORTABLE.value: _("Automatic portable ELT (AP)"),
    BeaconType.AUTOMATIC_DEPLOYABLE.value: _("Automatic deployable ELT (AD)"),
    BeaconType.SURVIVAL.value: _("Survival ELT (S)"),
    BeaconType.DISTRESS_TRACKING.value: _("Distress tracking ELT (DT)"),
    BeaconType.PERSONAL.value: _("Personal locator beacon (PLB)"),
}
ENCODINGS: Choices = {
    Encoding.AIRCRAFT_ADDRESS.value: _("Aircraft 24-bit address"),
    Encoding.SERIAL.value: _("ELT serial number"),
    Encoding.OTHER.value: _("Another coding"),
}
NAVIGATION: Choices = {name: name for name in ("VOR", "DME", "NDB", "ILS", "GPS", "INS/IRS")}
COMMUNICATION: Choices = {name: name for name in ("VHF", "UHF", "HF")}
USAGES: Choices = {
    "general_aviation": _("General aviation"),
    "state": _("State aircraft"),
    "commercial": _("Commercial"),
    "cargo": _("Cargo"),
    "other": _("Other"),
}
CATEGORIES: Choices = {
    Category.AEROPLANE.value: _("Aeroplane"),
    Category.HELICOPTER.value: _("Helicopter"),
    Category.ULTRALIGHT.value: _("Ultralight"),
    Category.GLIDER.value: _("Glider"),
    Category.MOTOR_GLIDER.value: _("Motor glider"),
    Category.BALLOON.value: _("Balloon"),
    Category.HANG_GLIDER.value: _("Hang glider"),
    Category.PARAGLIDER.value: _("Paraglider"),
    Category.OTHER.value: _("Other"),
}
REASONS: Choices = {
    Reason.SOLD_ABROAD.value: _("Sold abroad"),
    Reason.DESTROYED.value: _("Destroyed"),
    Reason.LOST.value: _("Lost"),
    Reason.STOLEN.value: _("Stolen"),
    Reason.RECODED.value: _("Recoded"),
    Reason.OTHER.value: _("Other"),
}
