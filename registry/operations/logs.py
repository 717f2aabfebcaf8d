"""One JSON object a line, with no personal data.

The registry's own messages are written with that in mind. Libraries' are not, so the texts that
they fill in are left out, and so is the text of every exception: a database error quotes the
row, and a mail error the recipient.
"""

import json
import logging
import re
import traceback
from collections.abc import Iterator, Mapping
from datetime import UTC, datetime
from typing import Any

OWN_LOGGERS = ("accounts", "registry")
# These put what a client sent into the message itself.
SILENCED_LOGGERS = ("django.security", "py.warnings")
CELERY_TASK_KEYS = ("id", "name")
WITHHELD = "[withheld]"

_RECORD_FIELDS = {*vars(logging.makeLogRecord({})), "message", "request"}
# A last net for mailboxes, passwords in URLs and international telephone numbers.
_PERSONAL = re.compile(r"[^\s\"'<(]{1,200}@[\w.-]+|\+\d[\d -]{6,}\d")


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        own = record.name.partition(".")[0] in OWN_LOGGERS
        line: dict[str, Any] = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "process": record.process,
            "message": _scrub(_message(record, own)),
        }
        if own:
            for key, value in vars(record).items():
                if key not in _RECORD_FIELDS:
                    line.setdefault(key, _scrub(_filling(value, trusted=True)))
        if record.exc_info and record.exc_info[1]:
            line["exceptions"] = list(_exceptions(record.exc_info[1]))
        return json.dumps(line, default=lambda value: type(value).__name__)


def _message(record: logging.LogRecord, own: bool) -> str:
    if record.name.startswith(SILENCED_LOGGERS) or not isinstance(record.msg, str):
        return WITHHELD
    values: object = tuple(_filling(value, own) for value in record.args or ())
    if isinstance(record.args, Mapping):
        values = {
            key: _filling(value, own or key in CELERY_TASK_KEYS)
            for key, value in record.args.items()
        }
    try:
        return record.msg % values if record.args else record.msg
    except (KeyError, TypeError, ValueError):  # `logging` would print the values as they came.
        return record.msg


def _filling(value: object, trusted: bool) -> object:
    if isinstance(value, BaseException):
        return type(value).__name__
    return value if trusted or isinstance(value, int | float) else WITHHELD


def _scrub(value: object) -> object:
    if isinstance(value, list | tuple):
        return [_scrub(item) for item in value]
    return _PERSONAL.sub(WITHHELD, value) if isinstance(value, str) else value


def _exceptions(error: BaseException | None) -> Iterator[dict[str, Any]]:
    """The error, then what caused it: each by its class and where it was raised."""
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        yield {
            "type": f"{type(error).__module__}.{type(error).__qualname__}",
            "stack": [
                f"{frame.f_globals.get('__name__')}:{line} {frame.f_code.co_name}"
                for frame, line in traceback.walk_tb(error.__traceback__)
            ],
        }
        error = error.__cause__ or error.__context__
