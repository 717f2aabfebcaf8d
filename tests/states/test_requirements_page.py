import re

from django.conf import settings


def test_every_test_that_the_page_names_exists():
    root = settings.ASSETS_DIR
    named = set(re.findall(r"`(test_\w+)`", (root / "docs/requirements.md").read_text("utf-8")))
    sources = "".join(path.read_text("utf-8") for path in root.glob("tests/**/test_*.py"))
    assert named
    assert named - set(re.findall(r"^def (test_\w+)", sources, re.MULTILINE)) == set()
