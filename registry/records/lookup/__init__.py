"""The rescue desk's search. It needs the database alone, and writes only the access log."""

from registry.records.lookup.calls import Call, calls_of
from registry.records.lookup.cards import Card, KnownAircraft, Match, Unverified
from registry.records.lookup.cautions import Caution, cautions_of
from registry.records.lookup.notes import Note, notes_of
from registry.records.lookup.reasons import reason_of
from registry.records.lookup.search import MAX_QUERY_LENGTH, Result, look_up

__all__ = [
    "MAX_QUERY_LENGTH",
    "Call",
    "Card",
    "Caution",
    "KnownAircraft",
    "Match",
    "Note",
    "Result",
    "Unverified",
    "calls_of",
    "cautions_of",
    "look_up",
    "notes_of",
    "reason_of",
]
