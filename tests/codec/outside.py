"""Cases from outside decoders and real aircraft. They lie beside the project, where present."""

from pathlib import Path

import pytest

VECTORS = Path(__file__).resolve().parents[3] / "shared" / "vectors"


def lines_of(name):
    if not (VECTORS / name).exists():
        pytest.skip(f"no outside cases in {VECTORS}")
    return (VECTORS / name).read_text(encoding="utf-8").splitlines()
