from functools import partial

import pytest

from tests.exchange import steps


@pytest.fixture
def run(db, tmp_path):
    """`run(content, *options)` imports it by command, and gives what that printed."""
    return partial(steps.run_import, tmp_path)
