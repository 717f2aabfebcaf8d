import json
import logging

import pytest
from django.db import IntegrityError
from django.urls import reverse

from registry.operations.logs import JsonFormatter

NAME = "Maria Exemplo"


@pytest.fixture
def lines(caplog):
    caplog.set_level(logging.INFO, "registry")
    return lambda: [json.loads(JsonFormatter().format(record)) for record in caplog.records]


def test_our_own_message_keeps_its_values_and_fields(lines):
    logging.getLogger("registry.x").info("Entered %s", "A0EDD244D6801C1", extra={"user": 7})
    [line] = lines()
    assert (line["message"], line["user"], line["level"]) == ("Entered A0EDD244D6801C1", 7, "info")


def test_an_exception_is_logged_by_class_and_place_without_its_text(lines):
    try:
        try:
            raise IntegrityError(f"Key (name)=({NAME}) already exists")
        except IntegrityError as cause:
            raise ValueError(NAME) from cause
    except ValueError as error:
        logging.getLogger("registry.x").exception("Failed: %s", error)

    [line] = lines()
    assert NAME not in str(line)
    assert [error["type"] for error in line["exceptions"]] == [
        "builtins.ValueError",
        "django.db.utils.IntegrityError",
    ]
    assert "test_an_exception_is_logged" in line["exceptions"][0]["stack"][0]


@pytest.mark.parametrize(
    ("logger", "message", "values", "logged"),
    [
        ("django.request", "%s: %s", ("Error", "/proof/TOKEN/"), "[withheld]: [withheld]"),
        ("celery", "%(name)s: %(exc)s", ({"name": "sweep", "exc": NAME},), "sweep: [withheld]"),
        ("celery", "Retrying in %.1f s", (2,), "Retrying in 2.0 s"),
        ("django.security.DisallowedHost", f"Invalid host {NAME}", (), "[withheld]"),
        ("registry.x", "To maria@example.org", (), "To [withheld]"),
        ("registry.x", "Ring %s", ("+351 210 000 002",), "Ring [withheld]"),
        ("kombu", "Lost redis://:hunter2@redis:6379", (), "Lost [withheld]:6379"),
    ],
)
def test_text_that_may_be_personal_is_withheld(lines, logger, message, values, logged):
    logging.getLogger(logger).error(message, *values)
    assert lines()[0]["message"] == logged


def test_a_message_that_cannot_be_filled_in_is_logged_bare():
    record = logging.makeLogRecord({"name": "x", "msg": "%d rows", "args": (NAME,)})
    assert json.loads(JsonFormatter().format(record))["message"] == "%d rows"


@pytest.mark.django_db
def test_a_request_is_logged_by_its_route_not_its_address(lines, client):
    client.get(reverse("account_confirm_email", args=["SECRET-TOKEN"]), {"q": NAME})
    [line] = [line for line in lines() if line["message"] == "request"]
    assert (line["method"], line["status"]) == ("GET", 200)
    assert "<key>" in line["route"]
    assert "SECRET-TOKEN" not in str(lines())
    assert "Maria" not in str(lines())
