import pytest

from registry.records.lookup import look_up
from registry.records.models import Channel


@pytest.fixture
def find(officer):
    return lambda text: look_up(text, by=officer, channel=Channel.WEB)


@pytest.fixture
def desk(client_of, officer):
    client = client_of(officer)
    client.officer = officer
    return client


@pytest.fixture
def api(api_of, officer):
    return api_of(officer)
