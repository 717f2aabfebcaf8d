import pytest


@pytest.fixture(autouse=True)
def _in_sweden(settings):
    settings.ELT_STATE = "SE"
