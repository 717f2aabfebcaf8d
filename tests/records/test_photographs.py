import io
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from accounts.models import User
from registry.records.casework import attachments, photographs
from registry.records.errors import Refused

# Red on the left and blue on the right, taken with the telephone turned a quarter.
HEIC = (Path(__file__).with_name("samples") / "licence.heic").read_bytes()


def read(content):
    upload = SimpleUploadedFile("IMG_1.HEIC", content)
    return attachments.read_attachment(upload, by=User(), purpose="licence")


def saved(image, kind, **options):
    image.save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


def kept(content):
    file = read(content)
    assert (file.name, file.content_type, file.size) == (
        "IMG_1.jpg",
        "image/jpeg",
        len(file.content),
    )
    return Image.open(io.BytesIO(file.content))


def large(content):
    return content.ljust(attachments.MAX_BYTES + 1, b"\0")


def test_a_heic_becomes_an_upright_jpeg():
    image = kept(HEIC)
    assert image.size == (64, 128)
    assert image.getpixel((32, 10))[0] > 200 > image.getpixel((32, 118))[0]


def test_a_large_photograph_is_shrunk_upright_and_without_its_notes():
    notes = Image.Exif()
    notes.update({0x0112: 6, 0x010F: "Example Camera"})
    image = kept(large(saved(Image.new("L", (6000, 400)), "JPEG", exif=notes)))
    assert (image.size, dict(image.getexif())) == ((200, 3000), {})


@pytest.mark.parametrize(
    ("mode", "colour", "grey"), [("RGBA", (0, 0, 0, 0), 255), ("I;16", 0x8000, 128), ("1", 0, 0)]
)
def test_a_large_scan_keeps_its_look(mode, colour, grey):
    image = kept(large(saved(Image.new(mode, (40, 40), colour), "PNG")))
    assert image.getpixel((20, 20)) == pytest.approx((grey,) * 3, abs=2)


@pytest.mark.parametrize("content", [HEIC[:300], HEIC[:12], b"\xff\xd8 no picture"])
def test_a_damaged_photograph_is_refused(content):
    with pytest.raises(Refused, match="not a whole"):
        read(content)


def test_the_limits_are_named(monkeypatch):
    with pytest.raises(Refused, match="50 MB"):
        read(HEIC.ljust(attachments.MAX_PHOTOGRAPH_BYTES + 1))
    monkeypatch.setattr(photographs, "MAX_PIXELS", 1000)
    for content in (HEIC, saved(Image.new("L", (40, 40)), "PNG")):
        with pytest.raises(Refused, match="too many pixels"):
            read(content)
