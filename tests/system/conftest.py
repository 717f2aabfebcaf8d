import pytest

from tests.system.installation import Installation
from tests.system.servers import MailServer, PostgreSQL, Redis


@pytest.fixture(scope="session")
def postgresql():
    server = PostgreSQL()
    try:
        yield server.start()
    finally:
        server.remove()


@pytest.fixture(scope="module")
def redis(tmp_path_factory):
    server = Redis(tmp_path_factory.mktemp("redis"))
    yield server.start()
    server.stop()


@pytest.fixture(scope="module")
def mail():
    server = MailServer()
    yield server.start()
    server.stop()


@pytest.fixture
def embedded(tmp_path):
    with Installation(tmp_path / "embedded") as installation:
        yield installation


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    """A failure comes with the end of each process's log."""
    report = yield
    if report.failed:
        fixtures = getattr(item, "funcargs", {}).values()
        for process in {one for fixture in fixtures for one in getattr(fixture, "processes", [])}:
            report.sections.append((process.log.name, process.output[-3000:]))
    return report
