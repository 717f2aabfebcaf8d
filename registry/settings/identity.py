"""Checks of what the authority signs with. A fault here would otherwise show in the first mail."""

from email.errors import ObsoleteHeaderDefect
from email.policy import SMTP
from mimetypes import guess_type
from pathlib import Path
from xml.etree import ElementTree

from django.core.exceptions import ValidationError
from django.core.validators import EmailValidator

BITMAPS = ("PNG", "JPEG", "GIF", "WEBP")  # what both browsers and the PDFs can show


def is_mailbox(text: str) -> bool:
    """One address, with or without a name, as a mail server takes it."""
    try:
        header = SMTP.header_factory("From", text)
        (address,) = header.addresses
        # A relay on the authority's own network may use a host name without a dot.
        local = [address.domain] if address.domain.replace("-", "").isalnum() else []
        EmailValidator(allowlist=local)(address.addr_spec)
    except (ValidationError, ValueError, IndexError, AttributeError):  # as the parser fails
        return False
    # A full stop in a name, as in "A.N.A.C.", is obsolete but understood.
    is_sound = all(isinstance(defect, ObsoleteHeaderDefect) for defect in header.defects)
    return is_sound and text.isprintable() and address.addr_spec in text and text[-1] not in ",;"


def is_image(path: Path) -> bool:
    """By its content, and by its name, from which browsers are told its type."""
    from PIL import Image  # Slow to import, and most registries set no logo.

    try:
        if path.suffix.lower() == ".svg":
            return ElementTree.parse(path).getroot().tag == "{http://www.w3.org/2000/svg}svg"
        with Image.open(path, formats=BITMAPS) as image:
            image.load()
    except (OSError, SyntaxError, ValueError, LookupError, Image.DecompressionBombError):
        return False
    return (guess_type(path)[0] or "").startswith("image/") or path.suffix.lower() == ".webp"
