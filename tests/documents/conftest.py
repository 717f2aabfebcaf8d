import builtins

import pytest

from registry.documents import rendering


@pytest.fixture
def without_pango(monkeypatch):
    """Importing WeasyPrint fails as it does on a server without the library."""
    real_import = builtins.__import__

    def failing_import(name, *args, **kwargs):
        if name == "weasyprint":
            raise OSError("cannot load library 'libpango-1.0-0'")
        return real_import(name, *args, **kwargs)

    monkeypatch.setattr(builtins, "__import__", failing_import)
    monkeypatch.setattr(rendering, "_engine", rendering._engine.__wrapped__)
