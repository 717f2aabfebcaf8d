"""The paper form as one web form, in the paper's order."""

import re
import secrets
from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from registry.documents.paper_form import BINARY_WIDTHS, is_asked_here
from registry.language import say
from registry.records.answers.items import ITEMS, SECTIONS
from registry.records.answers.values import clean_line, fold
from registry.records.assessment.people import with_account
from registry.records.casework.attachments import read_attachment
from registry.records.entering.namesakes import Namesakes, in_register
from registry.records.errors import Refused
from registry.records.models import Attachment, Channel, Owner, Registration
from registry.records.reports.filters import matching
from registry.shared_pages.answer_fields import (
    CONTACTS,
    YES_NO,
    AnswersForm,
    Typed,
    answers_from,
    field_name,
    in_form_languages,
)
from registry.staff.forms import UPLOADS, MomentField

CHANNELS = (Channel.POST, Channel.FAX, Channel.EMAIL)
MAX_OWNERS_OFFERED = 8
NEW_OWNER = "new"


def _paths(section: str) -> list[str]:
    """On paper, what the registry asks beyond the numbered items comes after them."""
    items = sorted(SECTIONS[section].values(), key=lambda item: not item.number)
    return [item.path for item in items if is_asked_here(item)]


def paper_sections() -> dict[str, list[str]]:
    """The paths in sections 1 to 5. The aircraft's address is part of item 1.8."""
    beacon, aircraft = _paths("beacon"), _paths("aircraft")
    aircraft.remove("aircraft.address")
    beacon.insert(beacon.index("beacon.elt_number"), "aircraft.address")
    beacon.insert(beacon.index("beacon.hex_id") + 1, "hex_id_again")
    return {
        "beacon": ["kind", *beacon],
        "owner": [*_paths("owner"), CONTACTS],
        "aircraft": aircraft,
        "replacement": ["replaces"],
        "closing": ["changed_at", "reason", "remarks", "signed_by"],
    }


class OwnerField(forms.ModelChoiceField):
    def to_python(self, value: Any) -> Any:
        return None if value == NEW_OWNER else super().to_python(value)


class PaperForm(AnswersForm):
    """Files are stored as soon as they are sent, so that an error elsewhere does not lose them."""

    channel = forms.ChoiceField(
        label=_("How it came"), choices=[("", ""), *((each.value, each.label) for each in CHANNELS)]
    )
    received_at = MomentField(
        label=_("When it arrived"), help_text=_("The deadlines count from this time.")
    )
    scan = forms.FileField(
        label=Attachment.Purpose.SCAN.label, required=False, widget=forms.FileInput(UPLOADS)
    )
    licence = forms.FileField(
        label=Attachment.Purpose.LICENCE.label, required=False, widget=forms.FileInput(UPLOADS)
    )
    find_owner = forms.CharField(
        label=_("Find a known owner"),
        help_text=_("By name, telephone or mark. What you leave empty below then stays as it is."),
        required=False,
        max_length=200,
    )
    known_owner = OwnerField(
        Owner.objects.exclude(name=""),
        label=_("Known owner"),
        required=False,
        widget=forms.RadioSelect,
    )
    no_aircraft = forms.BooleanField(label=_("The ELT is not in an aircraft"), required=False)
    override_reason = forms.CharField(label=_("Reason for overriding the errors"), required=False)
    note = forms.CharField(
        label=_("Note for section 6"),
        help_text=_("Only staff see it. It is needed to enter a form that has warnings."),
        required=False,
    )
    # With it, a second press of the button files nothing twice.
    sheet = forms.CharField(required=False, widget=forms.HiddenInput, initial=secrets.token_hex)

    def __init__(
        self,
        data: Any,
        files: Any,
        *,
        by: User,
        typed: Typed,
        without: Iterable[str],
        initial: dict[str, Any],
    ) -> None:
        left_out = set(without)
        paths = [path for part in paper_sections().values() for path in part]
        super().__init__(
            data and _with_decimals(data),
            files,
            paths=[path for path in paths if path not in left_out],
            typed=typed,
            initial=initial,
        )
        for name in left_out & set(self.fields):
            del self.fields[name]
        self._make_compact()
        self.file_faults: dict[str, str] = {}
        self.attachments = self._keep_files(by)
        self.owners_found = self._offer_owners() if "known_owner" in self.fields else []

    def _make_compact(self) -> None:
        """Staff copy and need no hints. A list, unlike radio buttons, can be emptied again."""
        for path in set(self.paths) - {CONTACTS}:
            field = self.fields[field_name(path)]
            if "." not in ITEMS[path].number:  # the heading has the section's number
                field.label = in_form_languages(ITEMS[path].label)
            field.help_text = _("In binary or as a number.") if path in BINARY_WIDTHS else ""
            if type(field.widget) is forms.RadioSelect:
                labels = ITEMS[path].options or YES_NO
                offered = [(value, labels[value]) for value, _label in field.widget.choices]
                field.widget = forms.Select(choices=[("", ""), *offered])
        if "beacon_coded_serial" in self.fields:
            del self.fields["beacon_coded_serial"].widget.attrs["class"]  # room for 20 bits
        if "aircraft_address" in self.fields:
            address = self.fields["aircraft_address"]
            address.help_text = _("In binary or in hexadecimal.")
            address.widget.attrs["class"] = "code-input"

    def _keep_files(self, by: User) -> list[Attachment]:
        loose = Attachment.objects.filter(submission=None, uploaded_by=by)
        kept = {}
        for purpose in Attachment.Purpose.values:
            earlier = self.data.get(f"kept_{purpose}", "")
            if re.fullmatch(r"[0-9]{1,18}", earlier):
                kept[purpose] = loose.filter(pk=earlier, purpose=purpose).first()
            if upload := self.files.get(purpose):
                try:
                    kept[purpose] = file = read_attachment(upload, by=by, purpose=purpose)
                    file.save()
                except Refused as refusal:
                    self.file_faults[purpose] = str(refusal)
        return [file for file in kept.values() if file]

    def _offer_owners(self) -> list[Owner]:
        sought = self.data.get("find_owner") or self.data.get("owner_name", "")
        sought = clean_line(sought[:1000])[:200]
        chosen = self.data.get("known_owner", "")
        owners = (
            list(Owner.objects.filter(pk=chosen)) if re.fullmatch(r"[0-9]{1,18}", chosen) else []
        )
        typed = answers_from(self.typed).get("owner", {})
        alike = in_register(typed) if self.is_bound else Namesakes()
        owners += [*alike.fitting, *alike.differing][: MAX_OWNERS_OFFERED * 4]
        if sought:
            holders = Registration.objects.filter(matching(sought)).values_list("owner", flat=True)
            namesakes = Owner.objects.filter(name_key=fold(sought))
            owners += namesakes[:MAX_OWNERS_OFFERED]
            owners += Owner.objects.filter(pk__in=list(holders[:200]))[:MAX_OWNERS_OFFERED]
        owners = list(dict.fromkeys(owners))
        self.fields["known_owner"].widget.choices = [
            *((each.pk, say(with_account(each))) for each in owners),
            (NEW_OWNER, _("A new owner")),
        ]
        return owners

    def owner_choice(self) -> dict[str, Any]:
        """As `file_submission` takes it."""
        is_new = "known_owner" in self.fields and self.data.get("known_owner") == NEW_OWNER
        return {"owner": self.cleaned_data.get("known_owner"), "new_owner": is_new}

    def hold(self) -> None:
        """Show all that was typed again, unjudged."""
        self.initial.update({name: self[name].data for name in self.fields})
        self.is_bound = False

    def clean_received_at(self) -> datetime:
        """The present minute means now, or the form would count as older than the latest entry."""
        received_at, now = self.cleaned_data["received_at"], timezone.now()
        return now if timedelta(0) <= now - received_at < timedelta(minutes=1) else received_at

    def clean(self) -> None:
        super().clean()
        for purpose, fault in self.file_faults.items():
            self.add_error(purpose, fault)
        if "kind" in self.fields and not self.typed["kind"]:
            self.add_error("kind", _("Choose the kind of registration ticked on the form."))

    def sections(self) -> dict[str, list[forms.BoundField]]:
        return {
            name: [self[field_name(path)] for path in paths if field_name(path) in self.fields]
            for name, paths in paper_sections().items()
        }


def _with_decimals(data: Any) -> Any:
    """Item 1.8 is in binary on paper. No decimal answer is as long as its binary form."""
    data = data.copy()
    for path in ("beacon.coded_serial", "beacon.elt_number"):
        bits = "".join(data.get(field_name(path), "").split())
        if re.fullmatch(f"[01]{{{BINARY_WIDTHS[path]}}}", bits):
            data[field_name(path)] = str(int(bits, 2))
    return data
