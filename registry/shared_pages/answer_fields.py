"""The registration form's items as Django form fields, for owners and for staff."""

from collections.abc import Iterable, Mapping
from datetime import date, datetime
from functools import cache
from typing import TYPE_CHECKING, Any

import pycountry
from django import forms
from django.utils import translation
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _

from beacons.findings import Finding, Level
from registry.language import country_name, reader_language, say
from registry.language.plb_wording import in_language
from registry.records.answers.items import ITEMS, MAX_CONTACTS, NOTE, SECTIONS, Item, Shape, item_at
from registry.records.answers.months import as_on_a_label
from registry.records.answers.phone_notes import note_on, with_note
from registry.records.answers.reading import Answers
from registry.records.answers.values import (
    BadValue,
    clean_value,
    fold,
    keep_typing,
)
from registry.site.formats import telephone
from registry.site.forms import CodeInput, DateInput, DateTimeInput
from registry.state import current_state, state_zone

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

# What stands in a form's fields, right or wrong: text by path, and "contacts" as a list of rows.
Typed = dict[str, Any]

CONTACTS = "contacts"
ABOARD = "usually_aboard"
YES_NO = {"yes": _("Yes"), "no": _("No")}
SHORT = {"class": "input-short"}


def in_form_languages(text: "StrOrPromise", number: str = "") -> SafeString:
    """A label in the reader's language, and in Portugal with its form's number and languages."""
    state = current_state()
    number, printed = (number, state.form_languages) if state.uses_inac_form else ("", ())
    wordings: dict[str, str] = {}
    for language in (reader_language(), *printed):
        with in_language(language):
            wordings.setdefault(str(text), language)
    (wording, language), *others = wordings.items()
    return format_html(
        '{}<span lang="{}">{}</span>{}',
        format_html('<span class="small text-body-secondary">{}</span> ', number) if number else "",
        language,
        wording,
        format_html_join(
            "", ' <span class="fw-normal text-body-secondary" lang="{1}">/&nbsp;{0}</span>', others
        ),
    )


def own_number(item: Item) -> str:
    """The form does not number the items of sections 2 and 3: their heading has the number."""
    return item.number if "." in item.number or not item.section else ""


def field_name(path: str) -> str:
    return path.replace(".", "_")


class AnswerField(forms.Field):
    """Whether a blank will do is for the State's rules to say: `required` only marks the label."""

    def __init__(self, item: Item) -> None:
        super().__init__(
            label=in_form_languages(item.label, own_number(item)),
            help_text=item.hint,
            required=item.path in current_state().required_items,
            widget=_widget(item),
        )

    def validate(self, value: Any) -> None:
        pass


def _widget(item: Item) -> forms.Widget:
    if item.name == ABOARD:
        return forms.CheckboxInput()
    options: Mapping[str, StrOrPromise] = YES_NO if item.shape is Shape.YES_NO else item.options
    if item.path == "beacon.type":
        options = {each: options[each] for each in current_state().beacon_types}
    choices = [(str(value), in_form_languages(label)) for value, label in options.items()]
    match item.shape:
        case Shape.YES_NO | Shape.CHOICE:
            return forms.RadioSelect(choices=choices)
        case Shape.CHOICES:
            return forms.CheckboxSelectMultiple(choices=choices)
        case Shape.COUNTRY:
            return forms.Select({"class": "input-medium"}, _countries(reader_language()))
        case Shape.PARAGRAPH:
            return forms.Textarea({"rows": 3})
        case Shape.NUMBER:
            return forms.TextInput({"inputmode": "numeric", **SHORT})
        case Shape.DATE if item.takes_month:  # a browser's date box drops a date without its day
            return forms.TextInput({"autocomplete": "off", **SHORT})
        case Shape.DATE:
            return DateInput()
        case Shape.TIME:
            return DateTimeInput()
        case Shape.PHONE:
            return forms.TelInput()
        case Shape.EMAIL:
            return forms.EmailInput({"spellcheck": "false"})
        case Shape.HEX | Shape.MARKS:
            return CodeInput()
        case Shape.ADDRESS | Shape.DESIGNATOR | Shape.MARK:
            return CodeInput(SHORT)
    return forms.TextInput(SHORT if item.limit <= 20 else None)


@cache
def _countries(language: str) -> list[tuple[str, str]]:
    with translation.override(language):
        named = [(each.alpha_2, country_name(each.alpha_2)) for each in pycountry.countries]
    return [("", ""), *sorted(named, key=lambda choice: fold(choice[1]))]


def typed_from(answers: Mapping[str, Any]) -> Typed:
    """Clean answers, or a record's details, as they would be typed."""
    typed: Typed = {}
    for path, item in ITEMS.items():
        values = (answers.get(item.section) or {}) if item.section else answers
        if item.section != CONTACTS and item.name in values:
            typed[path] = _as_typed(item, values[item.name], values.get(item.name + NOTE, ""))
    if CONTACTS in answers:
        typed[CONTACTS] = [
            {
                name: _as_typed(item, contact.get(name), contact.get(name + NOTE, ""))
                for name, item in SECTIONS[CONTACTS].items()
            }
            for contact in answers[CONTACTS]
        ]
    return typed


def _as_typed(item: Item, value: Any, note: str = "") -> Any:
    if item.name == ABOARD:
        return bool(value)
    if item.shape is Shape.CHOICES:
        return list(value)
    if value is None or value == "":
        return ""
    match item.shape:
        case Shape.YES_NO:
            return "yes" if value else "no"
        case Shape.MARKS:
            return ", ".join(value)
        case Shape.DATE if item.takes_month:
            return as_on_a_label(date.fromisoformat(value))
        case Shape.PHONE:
            return with_note(telephone(value), note)
        case Shape.TIME:
            return f"{datetime.fromisoformat(value).astimezone(state_zone()):%Y-%m-%dT%H:%M}"
    return str(value)


def answers_from(typed: Typed) -> Answers:
    """Shaped like a REST submission. What cannot be cleaned stays as typed, to be refused."""

    country = typed.get("owner.country", "")
    answers: Answers = {}
    for path, item in ITEMS.items():
        if path in typed:
            section = answers.setdefault(item.section, {}) if item.section else answers
            section |= _cleaned(item, typed[path], country)
    if CONTACTS in typed:
        answers[CONTACTS] = [
            {
                key: value
                for name, item in SECTIONS[CONTACTS].items()
                for key, value in _cleaned(item, row[name], country).items()
            }
            for row in typed[CONTACTS]
            if any(row.values())
        ]
    return answers


def _cleaned(item: Item, value: Any, country: str) -> Answers:
    """The answer by its name; a telephone's box gives its note too."""
    try:
        answer = {item.name: _clean(item, value, country)}
    except BadValue as fault:
        if not fault.usable:
            return {item.name: value}
        answer = {item.name: fault.usable}
    if item.shape is Shape.PHONE:
        try:
            note = note_on(item.section, item.name, {item.name: value}, country)
        except BadValue:
            return {item.name: value}
        if note or item.section != CONTACTS:
            answer[item.name + NOTE] = note
    return answer


def _clean(item: Item, value: Any, country: str) -> Any:
    if item.shape is Shape.YES_NO and value in tuple(YES_NO):
        value = value == "yes"
    return clean_value(item, value, country)


class AnswersForm(forms.Form):
    """The items at `paths`, where "contacts" stands for the whole list in calling order.

    Fields are named like their paths, with _ for the dot. A press of one of the list's buttons
    gives an unbound form that holds all that was typed, with `is_rearranged` set.
    """

    use_required_attribute = False

    def __init__(
        self,
        data: Any = None,
        files: Any = None,
        *,
        paths: Iterable[str],
        typed: Typed | None = None,
        **options: Any,
    ) -> None:
        super().__init__(data, files, **options)
        self.paths = list(paths)
        self.typed = dict(typed or {})
        self.is_rearranged = False
        for path in self.paths:
            if path != CONTACTS:
                self._add(path, ITEMS[path], self.typed.get(path))
                if self.is_bound:
                    self.typed[path] = self._sent(ITEMS[path], path)
        if CONTACTS in self.paths:
            self._add_contacts()

    def _add(self, path: str, item: Item, value: Any) -> None:
        self.fields[field_name(path)] = AnswerField(item)
        if value is not None:
            self.initial[field_name(path)] = value

    def _sent(self, item: Item, path: str) -> Any:
        name = field_name(path)
        if item.name == ABOARD:
            return bool(self.data.get(name))
        if item.shape is Shape.CHOICES:
            sent = self[name].data or ()
            return [option for option in item.options if option in sent]
        return keep_typing(item, self.data.get(name, ""))

    def _add_contacts(self) -> None:
        items, rows = SECTIONS[CONTACTS], list(self.typed.get(CONTACTS, ()))
        blank = {name: _as_typed(item, None) for name, item in items.items()}
        if self.is_bound:
            rows = [
                {name: self._sent(item, f"contacts.{index}.{name}") for name, item in items.items()}
                for index in range(MAX_CONTACTS)
                if f"contacts_{index}_phone" in self.data
            ]
            if move := self.data.get("arrange"):
                self.is_rearranged, rows = True, _rearranged(rows, move, blank)
            else:  # findings count only the contacts that were filled in
                rows = [row for row in rows if any(row.values())]
        self.typed[CONTACTS] = rows
        self.contact_count = max(len(rows), current_state().minimum_contacts)
        self.data = data = self.data.copy()  # type: ignore[attr-defined]
        for index in range(self.contact_count):
            for name, value in (rows[index] if index < len(rows) else blank).items():
                path = f"contacts.{index}.{name}"
                self._add(path, items[name], value)
                data[field_name(path)] = value
                field = self.fields[field_name(path)]
                if name in ("other_phone", "address") and not field.required:
                    optional = _("(optional)")
                    field.label = format_html(
                        '{} <span class="optional">{}</span>', field.label, optional
                    )
                if index:
                    field.help_text = ""
        if self.is_rearranged:
            self.is_bound = False
            self.initial.update({name: self[name].data for name in self.fields})
            if data["arrange"] == "add":
                self.fields[f"contacts_{len(rows) - 1}_name"].widget.attrs["autofocus"] = True

    @property
    def contacts(self) -> list[dict[str, forms.BoundField]]:
        return [
            {name: self[f"contacts_{index}_{name}"] for name in SECTIONS[CONTACTS]}
            for index in range(self.contact_count)
        ]

    @property
    def can_add_contact(self) -> bool:
        return self.contact_count < MAX_CONTACTS

    def clean(self) -> None:
        values = {path: self.typed[path] for path in self.paths}
        for index, row in enumerate(values.pop(CONTACTS, ())):
            values |= {f"contacts.{index}.{name}": value for name, value in row.items()}
        for path, value in values.items():
            item = item_at(path)
            try:
                if item:
                    _clean(item, value, self.typed.get("owner.country", ""))
            except BadValue as fault:
                # A doubtful answer is left to the assessment, which staff may override.
                if not fault.usable:
                    self.add_error(field_name(path), say(fault.message))

    def answers(self) -> Answers:
        return answers_from(self.typed)

    def field_for(self, path: str) -> str | None:
        """The name of the field that a finding at this path belongs beside."""
        name = field_name(path)
        if path == CONTACTS and CONTACTS in self.paths:
            name = f"contacts_{min(len(self.typed[CONTACTS]), self.contact_count - 1)}_phone"
        return name if name in self.fields else None

    def add_findings(self, findings: Iterable[Finding]) -> None:
        """Shows each error beside its field, or above the form if it has none here."""
        for finding in findings:
            name, message = self.field_for(finding.field), say(finding.message)
            if finding.level is Level.ERROR and message not in self.errors.get(name or "", ()):
                self.add_error(name, message)


def _rearranged(rows: list[Typed], move: str, blank: Typed) -> list[Typed]:
    if move == "add":
        return [*rows, blank][:MAX_CONTACTS]
    for index in range(len(rows)):
        if move == f"remove-{index}":
            return rows[:index] + rows[index + 1 :]
        if move == f"up-{index}" and index:
            return [*rows[: index - 1], rows[index], rows[index - 1], *rows[index + 1 :]]
    return rows
