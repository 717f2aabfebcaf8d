"""What a beacon says and what a State requires of it. No Django, clock or network."""

from beacons import states  # Loading the profiles makes their marks known to `marks`.
from beacons.codec import Decoded, DecodeError, decode

__all__ = ["DecodeError", "Decoded", "decode", "states"]
