import pytest

from tests.notices.planning import NOW


@pytest.fixture(autouse=True)
def _in_belgium(settings, time_machine):
    settings.ELT_STATE = "BE"
    settings.ELT_DEFAULT_LANGUAGE = "en"
    settings.ELT_MCC_EMAIL = "mcc@example.org"
    time_machine.move_to(NOW, tick=False)
