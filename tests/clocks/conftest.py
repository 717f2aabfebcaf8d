from datetime import timedelta

import pytest
from django.utils import timezone

from registry.clocks import holder_mail
from tests import cast


@pytest.fixture(autouse=True)
def _quick_proofs(monkeypatch):
    """Drawing is tested with the documents, and end to end with a real worker."""
    monkeypatch.setattr(holder_mail, "proof_pdf", lambda proof: cast.PDF)


@pytest.fixture
def after(sweep, time_machine):
    """`after(hours=3)` moves the clock on and sweeps twice; gives (recipient, subject) pairs."""

    def wait(**duration):
        time_machine.move_to(timezone.now() + timedelta(**duration))
        return sorted((mail.to[0], mail.subject) for mail in sweep() + sweep())

    return wait
