import pytest


@pytest.fixture
def client(client_of, owner):
    """Signed in as the owner."""
    return client_of(owner)
