"""A number that is replaced everywhere must not come back with a form that was begun earlier."""

from collections.abc import Callable
from copy import deepcopy
from typing import Any

from accounts.models import Organisation
from registry.owners.models import Draft
from registry.records.answers.items import PHONES


def replace_in_drafts(
    organisation: Organisation, retype: Callable[[str, str], str], **_signal: Any
) -> None:
    drafts = Draft.objects.unsent().filter(user__organisation=organisation)
    for draft in drafts.select_related("registration__owner"):
        typed, record = deepcopy(draft.typed), draft.registration
        country = typed.get("owner.country", record.owner.country if record else "")
        boxes = [(typed, f"{part}.{name}") for part in PHONES for name in PHONES[part]]
        boxes += [(row, name) for row in typed.get("contacts", ()) for name in PHONES["contacts"]]
        for values, name in boxes:
            if values.get(name):
                values[name] = retype(values[name], country)
        if typed != draft.typed:
            drafts.filter(pk=draft.pk).update(typed=typed)
