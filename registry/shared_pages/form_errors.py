from django.forms import BaseForm

from beacons.findings import errors_in
from registry.language import say
from registry.records.errors import Refused


def show_refusal(form: BaseForm, refusal: Refused) -> None:
    """Put each error beside the field that it names, or else above the form."""
    for finding in errors_in(refusal.findings):
        name = finding.field.rpartition(".")[2]
        form.add_error(name if name in form.fields else None, say(finding.message))
