import io

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from registry.records.assessment import review
from registry.records.casework.attachments import (
    MAX_BYTES,
    attach,
    attachments_visible_to,
    read_attachment,
)
from registry.records.errors import Refused
from tests import cast


def picture(kind):
    file = io.BytesIO()
    Image.new("RGB", (40, 40)).save(file, kind)
    return file.getvalue()


def read(content, by, name="licence.exe"):
    return read_attachment(SimpleUploadedFile(name, content), by=by, purpose="licence")


@pytest.mark.parametrize(
    ("content", "name"),
    [(cast.PDF, "licence.pdf"), (picture("JPEG"), "licence.jpg"), (picture("PNG"), "licence.png")],
    ids=["pdf", "jpeg", "png"],
)
def test_a_file_is_known_by_its_content(owner, content, name):
    assert read(content, owner).name == name


@pytest.mark.parametrize(
    "content",
    [b"", b"<script></script>", picture("GIF"), picture("PNG")[:50], cast.PDF[:30]],
    ids=["empty", "html", "gif", "cut png", "cut pdf"],
)
def test_anything_else_is_refused(owner, content):
    with pytest.raises(Refused, match="PDF, JPEG or PNG"):
        read(content, owner, "licence.pdf")


def test_the_limit_is_ten_megabytes(owner):
    assert read(cast.PDF.ljust(MAX_BYTES), owner).size == 10 * 1024 * 1024
    with pytest.raises(Refused, match="10 MB"):
        read(cast.PDF.ljust(MAX_BYTES + 1), owner)


def test_a_licence_sent_later_settles_the_warning(submission, owner, outsider, staff, officer):
    with pytest.raises(PermissionDenied):
        attach(submission, read(cast.PDF, outsider), by=outsider)
    assert review(submission).needs_note
    attach(submission, read(cast.PDF, owner), by=owner)
    assert not review(submission).needs_note
    entitled = [attachments_visible_to(u).exists() for u in (owner, staff, outsider, officer)]
    assert entitled == [True, True, False, False]
