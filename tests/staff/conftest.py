import pytest


@pytest.fixture
def desk(client_of, staff):
    return client_of(staff)
