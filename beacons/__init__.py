"""What a beacon says and what a State requires of it. No Django, clock or network."""

from beacons.codec import Decoded, DecodeError, decode

__all__ = ["DecodeError", "Decoded", "decode"]
