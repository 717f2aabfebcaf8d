"""The cost of decoding distinct 15-digit IDs, as a multiple of `uuid.UUID(text)`.

Run `python -m benchmarks.decode`. It exits non-zero above the target.
"""

import random
import sys
import uuid
from collections.abc import Callable
from contextlib import suppress
from statistics import median
from string import ascii_uppercase
from time import process_time

from beacons import DecodeError, decode
from beacons.codec import encode_user_address, encode_user_mark

TARGET = 8
ROUNDS, BATCH = 21, 5000


def any_coding(chance: random.Random) -> str:
    """Random bits after a real country code: every protocol, and most with a warning."""
    while True:
        text = f"{chance.getrandbits(1) << 59 | 263 << 49 | chance.getrandbits(49):015X}"
        with suppress(DecodeError):
            return decode(text).hex_id


def fixed_elt(chance: random.Random) -> str:
    return encode_user_address(
        country_code=263,
        aircraft_address=f"{0x490000 + chance.getrandbits(15):06X}",
        elt_number=chance.randrange(4),
        type_approval=chance.randrange(1, 1024),
    )


def by_mark(chance: random.Random) -> str:
    mark = f"SE{''.join(chance.choices(ascii_uppercase, k=3))}/{chance.randrange(2, 10)}"
    return encode_user_mark(
        country_code=265, registration_mark=mark, elt_number=chance.randrange(4)
    )


def as_typed(chance: random.Random) -> str:
    text = fixed_elt(chance).lower()
    return f"{text[:5]} {text[5:10]} {text[10:]}"


def seconds_each(function: Callable[[str], object], texts: list[str]) -> float:
    started = process_time()
    for text in texts:
        function(text)
    return (process_time() - started) / len(texts)


def ratio_for(make_id: Callable[[random.Random], str]) -> float:
    chance = random.Random(406)
    distinct: set[str] = set()
    while len(distinct) < ROUNDS * BATCH:
        distinct.add(make_id(chance))
    rounds = []
    for _ in range(ROUNDS):
        ids = [distinct.pop() for _ in range(BATCH)]
        uuids = [str(uuid.UUID(int=chance.getrandbits(128))) for _ in ids]
        rounds.append((seconds_each(decode, ids), seconds_each(uuid.UUID, uuids)))
    ratio = median(ours / theirs for ours, theirs in rounds)
    ours, theirs = (median(times) * 1e6 for times in zip(*rounds, strict=True))
    print(f"{make_id.__name__:12} {ours:5.1f} µs, UUID {theirs:4.2f} µs, ratio {ratio:.1f}")
    return ratio


if __name__ == "__main__":
    worst = max(ratio_for(make_id) for make_id in (fixed_elt, by_mark, any_coding, as_typed))
    sys.exit(f"Above the target of {TARGET}." if worst > TARGET else 0)
