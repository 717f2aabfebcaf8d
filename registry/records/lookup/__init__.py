"""The rescue desk's search. It needs the database alone, and writes only the access log."""

from registry.records.lookup.cards import Card, Match, Unverified
from registry.records.lookup.cautions import Caution, cautions_of
from registry.records.lookup.search import MAX_QUERY_LENGTH, Result, look_up

__all__ = [
    "MAX_QUERY_LENGTH",
    "Card",
    "Caution",
    "Match",
    "Result",
    "Unverified",
    "cautions_of",
    "look_up",
]
