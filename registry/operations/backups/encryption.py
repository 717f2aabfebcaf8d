"""An encrypted backup: a header, then pieces of the ZIP, each sealed with AES-256-GCM.

A piece's nonce is its number and whether it is the last, so none can be moved or cut off unseen.
The pieces are of one size, so the ZIP is read in place and never lies on a disk in the clear.
"""

import io
import os
from typing import IO, Any

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from cryptography.hazmat.primitives.kdf.scrypt import Scrypt

from beacons.accents import normalise
from registry.operations.backups.archive import BackupError

MAGIC = b"elt-registry encrypted backup 1\n"
SALT, PIECE, TAG = 16, 1 << 16, 16
HEADER = len(MAGIC) + SALT
SHORTEST_PASSPHRASE = 12


def is_encrypted(file: IO[bytes]) -> bool:
    start = file.read(len(MAGIC))
    file.seek(0)
    return start == MAGIC


def _cipher(passphrase: str, salt: bytes) -> AESGCM:
    typed = normalise("NFC", passphrase).encode(errors="surrogateescape")
    return AESGCM(Scrypt(salt, length=32, n=2**17, r=8, p=1).derive(typed))


def _nonce(number: int, is_last: bool) -> bytes:
    return number.to_bytes(11) + bytes([is_last])


class Encrypting(io.RawIOBase):
    """Closing it writes the last piece, and leaves the file open."""

    def __init__(self, file: IO[bytes], passphrase: str) -> None:
        salt = os.urandom(SALT)
        self.file, self.cipher = file, _cipher(passphrase, salt)
        self.waiting, self.pieces = bytearray(), 0
        file.write(MAGIC + salt)

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        self.waiting += data
        while len(self.waiting) > PIECE:
            self._seal(is_last=False)
        return len(data)

    def close(self) -> None:
        if not self.closed:
            super().close()
            self._seal(is_last=True)

    def _seal(self, *, is_last: bool) -> None:
        piece = bytes(self.waiting[:PIECE])
        self.file.write(self.cipher.encrypt(_nonce(self.pieces, is_last), piece, None))
        del self.waiting[:PIECE]
        self.pieces += 1


class Decrypting(io.RawIOBase):
    def __init__(self, file: IO[bytes], passphrase: str) -> None:
        if not passphrase:
            raise BackupError("The backup is encrypted; set ELT_BACKUP_PASSPHRASE.")
        self.file, self.cipher = file, _cipher(passphrase, file.read(HEADER)[len(MAGIC) :])
        sealed = file.seek(0, os.SEEK_END) - HEADER
        self.pieces = -(-sealed // (PIECE + TAG))
        self.size, self.position = sealed - self.pieces * TAG, 0
        try:
            self._piece(0)
        except ValueError:
            raise BackupError(
                "ELT_BACKUP_PASSPHRASE does not open this backup, or the file is damaged; "
                "nothing was changed."
            ) from None

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        self.position = max(0, offset + (0, self.position, self.size)[whence])
        return self.position

    def readinto(self, buffer: Any) -> int:
        if self.position >= self.size:
            return 0
        number, start = divmod(self.position, PIECE)
        data = self._piece(number)[start : start + len(buffer)]
        buffer[: len(data)] = data
        self.position += len(data)
        return len(data)

    def _piece(self, number: int) -> bytes:
        self.file.seek(HEADER + number * (PIECE + TAG))
        nonce = _nonce(number, number == self.pieces - 1)
        try:
            return self.cipher.decrypt(nonce, self.file.read(PIECE + TAG), None)
        except InvalidTag:
            raise ValueError(f"Piece {number} is not as it was written.") from None
