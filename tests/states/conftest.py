import pytest

from beacons import marks
from registry.operations.new_profile import new_profile
from registry.state import current_state


@pytest.fixture
def serve(tmp_path, settings, monkeypatch):
    """`serve("GB", "G-")` runs the profile that `new_state` prints, after any `edits` to it."""
    monkeypatch.setattr(marks, "_SERIES", list(marks._SERIES))

    def served(code, *prefixes, edits=(), more=""):
        text = new_profile(code, prefixes)
        for old, new in dict(edits).items():
            assert f"\n{old}" in text
            text = text.replace(f"\n{old}", f"\n{new}", 1)
        file = tmp_path / f"{len(list(tmp_path.iterdir()))}.toml"
        file.write_text(text + more, "utf-8")
        settings.ELT_STATE, settings.ELT_STATE_FILE = code, str(file)
        return current_state()

    return served
