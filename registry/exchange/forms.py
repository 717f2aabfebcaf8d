from typing import Any

from babel.numbers import format_decimal
from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from registry.exchange.columns import ALL_COLUMNS, FURTHER_COLUMNS, HEX_ID, columns_for
from registry.exchange.dates import ORDERS
from registry.exchange.layout import Options
from registry.exchange.models import Import
from registry.exchange.sheets.lines import Limits
from registry.language import current_locale
from registry.records.answers.items import SECTION_TITLES

ENCODINGS = {
    "utf-8": "UTF-8",
    "windows-1252": _("Western European (Windows-1252)"),
    "windows-1250": _("Central European (Windows-1250)"),
    "mac-roman": "Macintosh",
    "cp850": "MS-DOS (850)",
    "cp860": _("Portuguese MS-DOS (860)"),
}
ALL_SHEETS = ("", _("All sheets"))
AUTOMATIC = ("", _("As the file shows"))


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("Spreadsheet"), widget=forms.FileInput({"accept": ".csv,.xlsx,.xls,.ods,.tsv,.txt"})
    )

    def __init__(self, *args: Any, limits: Limits) -> None:
        super().__init__(*args)
        self.fields["file"].help_text = gettext(
            "CSV, XLSX, XLS or ODS, up to %(size)s MB and %(rows)s rows."
        ) % {"size": limits.megabytes, "rows": format_decimal(limits.rows, locale=current_locale())}


class OptionsForm(forms.Form):
    """How a file is to be read. While it has a question, it asks that alone."""

    sheet = forms.ChoiceField(label=_("Sheet"))
    encoding = forms.ChoiceField(
        label=_("Character encoding"), choices=[AUTOMATIC, *ENCODINGS.items()]
    )
    date_order = forms.ChoiceField(label=_("Order of dates"), choices=[AUTOMATIC, *ORDERS.items()])
    overwrite = forms.BooleanField(
        label=_("Overwrite: this file is newer than the register"),
        help_text=_("Otherwise a row that would undo a later change is returned."),
    )

    def __init__(self, data: Any, job: Import) -> None:
        super().__init__(data, initial=job.chosen)
        self.job, layout = job, job.layout
        self.fields["sheet"].choices = [ALL_SHEETS, *((name, name) for name in layout.sheets)]  # type: ignore[attr-defined]
        # Nothing is chosen beforehand where the file leaves it open.
        if job.question in self.fields:
            asked: Any = self.fields[job.question]
            offered = [choice for choice in asked.choices if choice[0]]
            self.fields = {
                job.question: forms.ChoiceField(
                    label=asked.label, choices=offered, widget=forms.RadioSelect
                )
            }
        else:
            if len(layout.sheets) < 2:
                del self.fields["sheet"]
            if layout.file_format != "csv":
                del self.fields["encoding"]
            for field in self.fields.values():
                field.required = False
        self.settings = [self[name] for name in self.fields]
        self.columns = layout.described() if job.question in ("", "columns") else []
        choices = _column_choices(job)
        for column in self.columns:
            self.fields[column["letter"]] = forms.ChoiceField(
                label=f"{column['letter']}: {column['header']}".removesuffix(": "),
                help_text=" · ".join(column["samples"]),
                choices=choices,
                initial=column["field"],
                required=False,
            )
        self.mapping = [self[column["letter"]] for column in self.columns]
        self.tables = [
            (table, [self[column["letter"]] for column in table.own_columns()])
            for table in (layout.tables if self.columns else ())
        ]

    def clean(self) -> None:
        chosen = self._columns()
        for _table, fields in self.tables:
            taken: dict[str, str] = {}
            for letter, path in ((field.name, chosen[field.name]) for field in fields):
                is_single = path and not ALL_COLUMNS[path].is_repeatable
                if is_single and taken.setdefault(path, letter) != letter:
                    message = gettext(
                        "Column %(letter)s is already read as this. Choose one of them."
                    )
                    self.add_error(letter, message % {"letter": taken[path]})
        if self.columns and HEX_ID not in chosen.values() and not self._is_another_sheet():
            raise forms.ValidationError(gettext("Choose the column that holds the hex ID."))

    def _columns(self) -> dict[str, str]:
        return {field.name: self.cleaned_data.get(field.name, "") for field in self.mapping}

    def _is_another_sheet(self) -> bool:
        return self.cleaned_data.get("sheet", self.job.options.sheet) != self.job.options.sheet

    def options(self) -> Options:
        chosen = {field.name: self.cleaned_data[field.name] for field in self.settings}
        if self.columns:
            chosen["columns"] = {} if self._is_another_sheet() else self._columns()
        return Options(**self.job.chosen | chosen)


def _column_choices(job: Import) -> list[Any]:
    groups: dict[str, list[tuple[str, str]]] = {}
    for column in columns_for(fleet=job.is_fleet):
        title = str(SECTION_TITLES.get(column.section, _("Registration")))
        groups.setdefault(title, []).append((column.path, column.label))
    # One more beacon than the file is known to have.
    most = max((number for table in job.layout.tables for number in table.beacons), default=0) + 1
    for column in FURTHER_COLUMNS:
        if column.beacon <= most:
            groups.setdefault(f"ELT {column.beacon + 1}", []).append((column.path, column.label))
    return [("", _("Do not import")), *groups.items()]
