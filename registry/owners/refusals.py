"""Tells the owner why the register refused, in place of the rest of the block."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.forms import BaseForm
from django.http import HttpRequest

from beacons.findings import errors_in
from registry.language import say
from registry.records.errors import Refused


@contextmanager
def refusals_on(form: BaseForm) -> Iterator[None]:
    try:
        yield
    except Refused as refusal:
        for finding in errors_in(refusal.findings):
            field = finding.field if finding.field in form.fields else None
            form.add_error(field, say(finding.message))


@contextmanager
def refusals_as_messages(request: HttpRequest) -> Iterator[None]:
    try:
        yield
    except Refused as refusal:
        messages.error(request, str(refusal))
