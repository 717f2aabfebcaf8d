"""Makes a telephone's photograph into a JPEG that is small enough to keep, and that all can see."""

import io
import warnings
from math import ceil

import pi_heif
from PIL import Image, ImageOps, JpegImagePlugin

LONGEST_SIDE = 3_000  # an A4 page at over 250 dots an inch
# A plain JPEG is decoded at a fraction of its size. Any other picture is held whole in memory.
MAX_PIXELS, MAX_JPEG_PIXELS = 70_000_000, 260_000_000
UNREADABLE = (OSError, SyntaxError, ValueError, EOFError, RuntimeError)


class TooManyPixels(Exception):
    pass


def kept_as_it_is(content: bytes) -> str | None:
    """The content type of a whole JPEG or PNG that browsers can show."""
    try:
        image = _whole(content)
    except (*UNREADABLE, TooManyPixels):
        return None
    return (
        f"image/{str(image.format).lower()}" if image.width * image.height <= MAX_PIXELS else None
    )


def shrunk(content: bytes) -> bytes | None:
    """Upright, and without the place and time of its taking. None if it is no photograph."""
    try:
        image = _from_heic(content) if content[4:8] == b"ftyp" else _whole(content)
        scale = min(LONGEST_SIDE / max(image.size), 1)
        image.draft("RGB", (ceil(image.width * scale), ceil(image.height * scale)))
        if image.mode.startswith("I"):  # a scanner's 16 bits of grey
            image = image.point(lambda grey: grey / 256).convert("L")
        elif image.mode not in ("RGB", "L"):
            image = image.convert("RGBA")
        image.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
        ImageOps.exif_transpose(image, in_place=True)
        page = Image.new("RGB", image.size, "white")
        page.paste(image, mask=image if image.mode == "RGBA" else None)
    except UNREADABLE:
        return None
    page.save(file := io.BytesIO(), "JPEG", quality=80)
    return file.getvalue()


def _whole(content: bytes) -> Image.Image:
    _open(content).verify()  # which uses the image up
    return _open(content)


def _open(content: bytes) -> Image.Image:
    image: Image.Image
    if content.startswith(b"\xff\xd8"):  # Pillow's own limit would refuse a 200-megapixel camera
        image = JpegImagePlugin.JpegImageFile(io.BytesIO(content))
        _check(image.size, MAX_PIXELS if "progressive" in image.info else MAX_JPEG_PIXELS)
        return image
    try:
        with warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
            image = Image.open(io.BytesIO(content), formats=["PNG"])
    except Image.DecompressionBombError:
        raise TooManyPixels from None
    _check(image.size, MAX_PIXELS)
    return image


def _from_heic(content: bytes) -> Image.Image:
    file = pi_heif.open_heif(io.BytesIO(content))
    _check(file.size, MAX_PIXELS)
    image: Image.Image = file.to_pillow()
    return image


def _check(size: tuple[int, int], limit: int) -> None:
    if size[0] * size[1] > limit:
        raise TooManyPixels
