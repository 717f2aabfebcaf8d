"""The everyday changes, each on one page: a battery, a repair, a swap, and notes for searchers."""

import hashlib
from typing import Any, ClassVar
from uuid import uuid4

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.access import UserRequest, for_roles, submitted
from accounts.models import Role, User
from beacons.filing import Kind
from beacons.findings import Finding, Level, errors_in
from beacons.rules.miscoding import FAULTS, MISCODED
from beacons.rules.retyping import ENDING
from registry.owners.form.draft_progress import ASKED_BY_THE_FORM, fingerprint
from registry.owners.form.other_elts import ALSO, other_elts_field
from registry.owners.holdings import live_record, on_same_aircraft
from registry.records.aircraft.swaps import Swap
from registry.records.answers.comparing import answered, changed_answers
from registry.records.answers.items import ITEMS
from registry.records.answers.reading import Answers, read_answers
from registry.records.answers.searcher_notes import has_passed
from registry.records.casework.submit import file_submission
from registry.records.errors import Refused
from registry.records.models import Channel, Registration, Submission
from registry.records.writing import writing
from registry.shared_pages.answer_fields import AnswersForm, field_name, typed_from

BATTERY, WHEN, WHEREABOUTS = "beacon.battery_expires_on", "changed_at", "beacon.whereabouts"


class ShortForm(AnswersForm):
    template: ClassVar[str]
    asked: ClassVar[dict[str, Any]]  # by path, its label here, or None for the item's own
    needed: ClassVar[tuple[str, ...]] = ()
    filled_in: ClassVar[tuple[str, ...]] = ()  # from the record
    mark_optional = True

    page_key = forms.CharField(
        widget=forms.HiddenInput, initial=uuid4, required=False, max_length=40
    )

    def __init__(self, data: Any, record: Registration, by: User) -> None:
        known = typed_from(record.details() | {WHEN: timezone.now().isoformat()})
        typed = {path: known[path] for path in (*self.filled_in, WHEN) if path in self.asked}
        super().__init__(data, paths=self.asked, typed=typed)
        self.record, self.by = record, by
        for path, label in self.asked.items():
            field = self.fields[field_name(path)]
            field.label, field.required = label or ITEMS[path].label, path in self.needed

    def clean(self) -> None:
        super().clean()
        for path in self.needed:
            if not self.typed[path]:
                name = field_name(path)
                self.add_error(name, self.fields[name].error_messages["required"])

    def refuse_if_past(self, path: str, message: Any) -> None:
        day = self.answers()["beacon"][ITEMS[path].name]
        if field_name(path) not in self.errors and has_passed(day):
            self.add_error(field_name(path), message)

    @property
    def key(self) -> str:
        """The same for a second click, but not for the page sent again with other answers."""
        return hashlib.sha256(repr([self.data.get("page_key"), self.typed]).encode()).hexdigest()

    def change_to(self, record: Registration) -> Answers:
        answers = changed_answers(record.details(), self.answers())
        when = {WHEN: answers.get(WHEN) or timezone.now().isoformat()}
        return answers | when | {"kind": Kind.INFORMATION_CHANGE.value}

    def send(self) -> Submission | None:
        """The submission whose receipt to show, if there is one."""
        answers = self.change_to(self.record)
        return file_submission(answers, by=self.by, channel=Channel.WEB, idempotency_key=self.key)


class BatteryForm(ShortForm):
    template = "owners/short/battery.html"
    asked = {BATTERY: _("Expiry date of the new battery"), WHEN: _("When was it fitted?")}
    needed = (BATTERY, WHEN)

    def clean(self) -> None:
        super().clean()
        self.refuse_if_past(BATTERY, _("This date has passed. Give that of the new battery."))


class RepairForm(ShortForm):
    template = "owners/short/repair.html"
    asked = {
        "remarks": _("What was done, and by whom?"),
        "beacon.serial_number": None,
        BATTERY: None,
        WHEN: _("When was the work finished?"),
    }
    needed = ("remarks", WHEN)
    filled_in = ("beacon.serial_number", BATTERY)


class NotesForm(ShortForm):
    template = "owners/short/notes.html"
    asked = {"beacon.notes": None, "beacon.notes_until": None}
    filled_in = tuple(asked)

    def __init__(self, data: Any, record: Registration, by: User) -> None:
        super().__init__(data, record, by)
        if others := other_elts_field(record, ticked=True):
            # An ELT with notes of its own does not lose them unasked.
            alike = on_same_aircraft(record).filter(searcher_notes__in=("", record.searcher_notes))
            others.initial = [each.hex_id for each in alike]
            self.fields[ALSO] = others

    def clean(self) -> None:
        super().clean()
        if self.typed["beacon.notes"]:
            self.refuse_if_past("beacon.notes_until", _("Give today or a later day."))
        else:
            self.typed["beacon.notes_until"] = ""

    def send(self) -> None:
        others = on_same_aircraft(self.record).filter(hex_id__in=self.cleaned_data.get(ALSO, ()))
        with writing():
            for record in (self.record, *others):
                answers = self.change_to(record)
                if answers["beacon"].keys() != {"hex_id"}:
                    file_submission(answers, by=self.by, channel=Channel.WEB, quiet=True)


class SwapForm(ShortForm):
    template = "owners/short/swap.html"
    asked = {
        "beacon.hex_id": _("Hex ID of the ELT that is in the aircraft now"),
        "hex_id_again": None,
        "beacon.type": None,
        WHEREABOUTS: _("If it is still yours, where is it?"),
        WHEN: _("When were they swapped?"),
    }
    needed = ("beacon.hex_id", "hex_id_again", "beacon.type", WHEN)
    filled_in = ("beacon.type",)

    fate = forms.ChoiceField(
        label=_("What becomes of the one that was taken out?"),
        choices={
            "kept": _("It is still mine: it is in a workshop or in store"),
            "gone": _("It has gone for good, or back to its lender"),
        },
        widget=forms.RadioSelect,
    )
    miscoded = forms.BooleanField(label=ITEMS[MISCODED].label, required=False)
    acknowledged = forms.BooleanField(
        label=_("I have read the warnings, and my answers are right"), required=False
    )

    def __init__(self, data: Any, record: Registration, by: User) -> None:
        if record.aircraft is None:
            raise Http404
        super().__init__(data, record, by)
        self.findings: list[Finding] = []
        self.fields[field_name(WHEREABOUTS)].help_text = ""
        kinds = self.fields["beacon_type"]
        offered = [
            (kind, ITEMS["beacon.type"].options[kind]) for kind, _label in kinds.widget.choices
        ]
        kinds.widget, kinds.help_text = forms.Select(choices=offered), ""

    def clean(self) -> None:
        super().clean()
        if self.cleaned_data.get("fate") == "kept" and not self.typed[WHEREABOUTS]:
            self.add_error(field_name(WHEREABOUTS), _("Say where it is."))
        if 0 < len(self.answers()["hex_id_again"]) <= ENDING:
            self.add_error("hex_id_again", _("Type the whole hex ID again, from the label."))
        # A second click would be warned of the first one's forms.
        if self.errors or self.by.submissions.filter(idempotency_key=f"{self.key}:0").exists():
            return
        self.findings = [f for f in self._swap().findings() if f.code not in ASKED_BY_THE_FORM]
        self.add_findings(self.findings)
        has_read = self.cleaned_data["acknowledged"] and self.data.get("seen") == self.seen
        if self.warnings and not has_read:
            self.add_error("acknowledged", _("Correct your answers, or tick this box."))

    @property
    def seen(self) -> str:
        return fingerprint(self.findings)

    @property
    def warnings(self) -> list[Finding]:
        warnings = [each for each in self.findings if each.level is Level.WARNING]
        return [] if errors_in(self.findings) else warnings

    @property
    def may_be_miscoded(self) -> bool:
        return any(finding.code in FAULTS for finding in self.findings)

    def _swap(self) -> Swap:
        given = answered(read_answers(self.answers())[0])
        whereabouts = given["beacon"].pop("whereabouts")
        if self.cleaned_data[MISCODED]:
            given[MISCODED] = True
        is_kept = self.cleaned_data["fate"] == "kept"
        return Swap(self.record, given, whereabouts if is_kept else "", self.by)

    def send(self) -> Submission:
        earlier = self.by.submissions.filter(idempotency_key=f"{self.key}:0").first()
        return earlier or self._swap().file(channel=Channel.WEB, key=self.key)[0]


@for_roles(Role.OWNER)
def report(request: UserRequest, hex_id: str, form_class: type[ShortForm]) -> HttpResponse:
    record = live_record(request.user, hex_id)
    form = form_class(submitted(request), record, request.user)
    if form.is_valid():
        try:
            sent = form.send()
        except Refused as refusal:
            form.add_findings(refusal.findings)
        else:
            if sent:
                return redirect(
                    reverse("owners:submission", args=[sent.reference], query={"sent": 1})
                )
            messages.success(request, _("Saved. Rescue centres see this from now on."))
            return redirect("owners:beacon", record.hex_id)
    return render(request, form.template, {"record": record, "form": form})
