"""One page of the form."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from beacons.findings import errors_in
from registry.owners.form.airports import airports_in
from registry.owners.form.draft_progress import Filling, fingerprint
from registry.owners.form.other_elts import companion_fields
from registry.owners.form.pages import (
    ADDRESS,
    AGAIN,
    CHECK,
    LICENCE,
    MARK,
    NO_AIRCRAFT,
    Page,
    needs_licence,
)
from registry.owners.form.whose import SOMEBODY_ELSE, WHOSE
from registry.records.answers.items import ITEMS
from registry.records.answers.values import clean_line
from registry.records.casework.attachments import ACCEPTED, what_is_taken
from registry.shared_pages.answer_fields import (
    CONTACTS,
    AnswersForm,
    Typed,
    field_name,
    in_form_languages,
)
from registry.state import current_state

AIRPORT = "aircraft.home_airport"
MOST_BUTTONS = 12
AUTOCOMPLETE = {
    "owner_name": "name",
    "owner_address": "address-line1",
    "owner_postal_code": "postal-code",
    "owner_city": "address-level2",
    "owner_country": "country",
    "owner_phone_home": "home tel",
    "owner_phone_work": "work tel",
    "owner_email": "email",
    "signed_by": "name",
}


def licence_field() -> forms.Field:
    return forms.FileField(
        label=in_form_languages(gettext_lazy("Copy of the aircraft's radio licence")),
        help_text=what_is_taken(),
        required=False,
        widget=forms.FileInput({"accept": ACCEPTED}),
    )


def _whose_field(filling: Filling) -> forms.Field:
    """Nobody is ticked beforehand. `Filling` judges the answer."""
    choices = [
        *filling.whose.options().items(),
        (SOMEBODY_ELSE, _("Somebody else: I will give their details")),
    ]
    widget: forms.Widget = forms.RadioSelect(choices=choices)
    if len(choices) > MOST_BUTTONS:
        widget = forms.Select(choices=[("", ""), choices[-1], *choices[:-1]])
    field = forms.Field(label=_("Owner"), initial=filling.typed.get(WHOSE), widget=widget)
    field.error_messages["required"] = _("Choose the owner.")
    return field


class PageForm(AnswersForm):
    def __init__(
        self, data: Any = None, files: Any = None, *, filling: Filling, page: Page
    ) -> None:
        paths = [path for path in page.paths if path in ITEMS or path == CONTACTS]
        typed = filling.typed
        if MARK in paths:  # one mark's suggested address must not come back as another's answer
            typed = typed | {ADDRESS: filling.draft.typed.get(ADDRESS, "")}
        super().__init__(data, files, paths=paths, typed=typed)
        self.filling, self.page = filling, page
        if NO_AIRCRAFT in page.paths:
            self.fields[NO_AIRCRAFT] = forms.BooleanField(
                label=in_form_languages(gettext_lazy("The ELT is not in an aircraft")),
                required=False,
                initial=self.typed.get(NO_AIRCRAFT),
            )
            self.typed[NO_AIRCRAFT] = bool(self[NO_AIRCRAFT].value())
        if WHOSE in page.paths:
            self.fields[WHOSE] = _whose_field(filling)
            self.typed[WHOSE] = clean_line((self[WHOSE].value() or "")[:20])
        if LICENCE in page.paths:
            self.fields[LICENCE] = licence_field()
        if AGAIN in page.paths and not filling.needs_whole_id:
            again = self.fields[AGAIN]
            again.label = in_form_languages(gettext_lazy("Last five characters of the hex ID"))
            again.help_text = _("Read them from the label once more. This catches a slip.")
            again.widget.attrs["class"] += " input-short"
        self._help_with_typing()

    def _help_with_typing(self) -> None:
        for name, field in self.fields.items():
            if name in AUTOCOMPLETE:
                is_anothers = self.filling.draft.is_sale or self.filling.whose.is_asked
                is_own = name == "signed_by" or not is_anothers
                field.widget.attrs["autocomplete"] = AUTOCOMPLETE[name] if is_own else "off"
        if airport := self.fields.get("aircraft_home_airport"):
            airport.widget.attrs |= {"list": "airports", "autocomplete": "off"}
        if mark := self.fields.get("aircraft_mark"):
            # It stands apart from the heading of its section.
            mark.label = in_form_languages(ITEMS[MARK].label, ITEMS[MARK].number)
            example = current_state().marks.example
            mark.help_text = _("As painted on the aircraft, such as %(mark)s.") % {"mark": example}
        if self.filling.draft.question and (remarks := self.fields.get("remarks")):
            remarks.help_text = _("Optional. Staff read this beside their question.")

    def entries(self) -> Typed:
        """What was typed on this page, right or wrong."""
        entries = {path: self.typed[path] for path in self.page.paths if path in self.typed}
        code = entries.get(AIRPORT, "").upper()
        if code and code in dict(airports_in(current_state().code)):
            entries[AIRPORT] = code
        return entries

    def groups(self) -> Iterator[dict[str, Any]]:
        for group in self.page.groups:
            fields = [self[name] for name in map(field_name, group.paths) if name in self.fields]
            is_used = any(self.filling.draft.typed.get(path) for path in group.paths)
            yield {
                "name": group.name,
                "summary": group.summary,
                "fields": fields,
                "is_open": is_used or any(field.errors for field in fields),
            }


class CheckForm(PageForm):
    """The last page, with what can only be asked once all the answers are in."""

    def __init__(
        self, data: Any = None, files: Any = None, *, filling: Filling, page: Page
    ) -> None:
        super().__init__(data, files, filling=filling, page=page)
        self.is_outdated = self.data.get("shown", filling.shown) != filling.shown
        self.companions = companion_fields(filling)
        self.fields |= self.companions
        if needs_licence(filling.draft, filling.typed) and not filling.licence:
            self.fields[LICENCE] = licence_field()
            self.fields["licence_later"] = forms.BooleanField(
                label=_("I will send the licence later"), required=False
            )
        self.warnings = fingerprint(filling.findings)
        if self.warnings:
            self.fields["acknowledged"] = forms.BooleanField(
                label=_("I have read the warnings, and my answers are right"), required=False
            )

    def clean(self) -> None:
        super().clean()
        given = self.cleaned_data
        if self.is_outdated:
            text = _(
                "The answers have changed since this page was shown, perhaps in another tab. "
                "Check them again, and then send the form."
            )
            self.add_error(None, text)
        if LICENCE in given and not given[LICENCE] and not given["licence_later"]:
            self.add_error(LICENCE, _("Attach it, or tick the box to send it later."))
        has_read = given.get("acknowledged") and self.data.get("seen") == self.warnings
        if self.warnings and not has_read and not errors_in(self.filling.findings):
            self.add_error("acknowledged", _("Correct your answers, or tick this box."))

    def companion_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.companions]


def form_for(page: Page) -> type[PageForm]:
    return CheckForm if page.name == CHECK else PageForm
