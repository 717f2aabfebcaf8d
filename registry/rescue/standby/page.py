"""The file: a page with its script, and the cards compressed and sealed with AES-256-GCM.

The key comes from PBKDF2, the only password hash that a browser has built in.
"""

import hashlib
import os
import zlib
from base64 import b64encode
from collections.abc import Iterable, Iterator
from pathlib import Path

from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes
from django.contrib.staticfiles import finders
from django.template.loader import render_to_string
from django.utils import timezone, translation

from accounts.authority import current_authority
from accounts.models import User
from beacons.accents import normalise
from beacons.text import Text
from registry.records.access_log import log_access
from registry.records.errors import Refused
from registry.records.models import AccessLog
from registry.rescue.standby.entries import IDS_AT_ONCE, all_ids, lines_of

MOST_BEACONS = 200_000  # a browser holds the cards as one string, of 512 MB at most
SHORTEST_PASSPHRASE, LONGEST_PASSPHRASE = 12, 200
ITERATIONS = 600_000
DATA = "<!-- cards -->"


def standby_page(passphrase: str, *, by: User | None, channel: str) -> Iterator[bytes]:
    """Logs the copy, and gives it piece by piece in the present language; or raises `Refused`."""
    if not SHORTEST_PASSPHRASE <= len(passphrase) <= LONGEST_PASSPHRASE:
        message = Text(
            "Give a passphrase of %(least)s to %(most)s characters.",
            least=SHORTEST_PASSPHRASE,
            most=LONGEST_PASSPHRASE,
        )
        raise Refused.because("invalid", "passphrase", message)
    made_at, ids = timezone.now(), all_ids()
    if len(ids) > MOST_BEACONS:
        message = Text("A stand-by copy holds %(limit)s beacons at most.", limit=MOST_BEACONS)
        raise Refused.because("too_large", "", message)
    log_access(by, AccessLog.Action.EXPORT, channel, query=f"Stand-by copy ({len(ids)})")
    salt, nonce = os.urandom(16), os.urandom(12)
    typed = normalise("NFC", passphrase.strip()).encode(errors="replace")
    key = hashlib.pbkdf2_hmac("sha256", typed, salt, ITERATIONS)
    script, style = _asset("standby.js"), _asset("standby.css")
    context = {
        "authority": current_authority(),
        "made_at": made_at,
        "count": len(ids),
        "script": script,
        "style": style,
        "policy": (
            f"default-src 'none'; form-action 'none'; script-src '{_digest(script)}'; "
            f"style-src '{_digest(style)}'"
        ),
        "salt": salt.hex(),
        "nonce": nonce.hex(),
        "iterations": str(ITERATIONS),
    }
    head, _data, foot = render_to_string("rescue/standby_copy.html", context).rpartition(DATA)
    cards = _cards(ids, translation.get_language())
    return _framed(head, _sealed(cards, key, nonce), foot)


def _asset(name: str) -> str:
    return Path(str(finders.find(f"rescue/{name}"))).read_text(encoding="utf-8")


def _digest(text: str) -> str:
    return f"sha256-{b64encode(hashlib.sha256(text.encode()).digest()).decode()}"


def _cards(ids: list[str], language: str | None) -> Iterator[bytes]:
    for start in range(0, len(ids), IDS_AT_ONCE):
        with translation.override(language):  # a response is streamed after its view has ended
            lines = lines_of(ids[start : start + IDS_AT_ONCE])
        yield lines.encode()


def _sealed(pieces: Iterable[bytes], key: bytes, nonce: bytes) -> Iterator[bytes]:
    packer, cipher = zlib.compressobj(), Cipher(algorithms.AES(key), modes.GCM(nonce)).encryptor()
    for piece in pieces:
        yield cipher.update(packer.compress(piece))
    yield cipher.update(packer.flush()) + cipher.finalize() + cipher.tag


def _framed(head: str, pieces: Iterable[bytes], foot: str) -> Iterator[bytes]:
    yield head.encode()
    yield from (b64encode(piece) + b"\n" for piece in pieces if piece)
    yield foot.encode()
