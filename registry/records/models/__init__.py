from registry.records.models.carriage import Departure, Exemption
from registry.records.models.casework import Note, OutstandingChange, Proof, StaffTask
from registry.records.models.due import DueWork
from registry.records.models.history import AccessLog, Erasure, RegistrationEvent
from registry.records.models.register import Aircraft, AircraftLink, Owner, Registration
from registry.records.models.submissions import Attachment, Channel, Submission

__all__ = [
    "AccessLog",
    "Aircraft",
    "AircraftLink",
    "Attachment",
    "Channel",
    "Departure",
    "DueWork",
    "Erasure",
    "Exemption",
    "Note",
    "OutstandingChange",
    "Owner",
    "Proof",
    "Registration",
    "RegistrationEvent",
    "StaffTask",
    "Submission",
]
