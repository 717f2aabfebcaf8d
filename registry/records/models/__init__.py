from registry.records.models.aircraft_register import (
    AircraftLoad,
    Coverage,
    Discrepancy,
    ListedAircraft,
)
from registry.records.models.carriage import Departure, Exemption
from registry.records.models.casework import Note, OutstandingChange, Proof, StaffTask
from registry.records.models.due import DueWork
from registry.records.models.history import AccessLog, Erasure, FormerId, RegistrationEvent
from registry.records.models.register import Aircraft, AircraftLink, Owner, Registration
from registry.records.models.submissions import Attachment, Channel, Submission

__all__ = [
    "AccessLog",
    "Aircraft",
    "AircraftLink",
    "AircraftLoad",
    "Attachment",
    "Channel",
    "Coverage",
    "Departure",
    "Discrepancy",
    "DueWork",
    "Erasure",
    "Exemption",
    "FormerId",
    "ListedAircraft",
    "Note",
    "OutstandingChange",
    "Owner",
    "Proof",
    "Registration",
    "RegistrationEvent",
    "StaffTask",
    "Submission",
]
