"""A pytest plugin: leaves out the tests that cannot run here, and lets CI skip nothing."""

import gc
import os
from functools import cache
from importlib import import_module

import pytest


def pytest_collection_modifyitems(config, items):
    from django.db import connection

    other = "postgresql_only" if connection.vendor == "sqlite" else "sqlite_only"
    config.hook.pytest_deselected(items=[item for item in items if item.get_closest_marker(other)])
    items[:] = [item for item in items if not item.get_closest_marker(other)]


def pytest_collection_finish():
    """What has been imported lives to the end, so looking for cycles in it is wasted time."""
    gc.freeze()
    gc.set_threshold(20_000)


@cache
def has_pango():
    try:
        import_module("weasyprint")
    except OSError:
        return False
    return True


def pytest_runtest_setup(item):
    if item.get_closest_marker("needs_pango") and not has_pango():
        pytest.skip("Pango is missing: apt install libpango-1.0-0 libpangoft2-1.0-0")


def fail_if_skipped_in_ci(report):
    if os.environ.get("CI") == "true" and report.skipped and not hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"CI runs every test, and this one was skipped. {report.longrepr[2]}"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    return fail_if_skipped_in_ci((yield))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report():
    return fail_if_skipped_in_ci((yield))
