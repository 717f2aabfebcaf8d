"""A year's figures, for the rescue centres and for staff."""

from math import floor

from babel.numbers import format_percent
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from accounts.access import UserRequest, for_roles
from accounts.models import Role
from registry.incidents import statistics_tables
from registry.incidents.statistics import Share, figures_of, years_with_incidents
from registry.language import current_locale
from registry.rescue.incident_forms import YearForm
from registry.staff.charts import Bar, bars


@for_roles(Role.RCC, Role.STAFF)
def statistics(request: UserRequest, file_format: str = "") -> HttpResponse:
    form = YearForm(request.GET)
    figures = figures_of((form.is_valid() and form.cleaned_data["year"]) or timezone.now().year)
    if file_format and form.is_valid():
        return statistics_tables.spreadsheet(figures, file_format)
    causes = {
        title: [row for row in counts if row[1]]
        for title, counts in statistics_tables.cause_tables(figures).items()
    }
    context = {
        "form": form,
        "year": figures.year,
        "years": sorted({figures.year, *years_with_incidents()}, reverse=True),
        "totals": statistics_tables.totals(figures),
        "shares": [
            (label, part, _percent(part))
            for label, part in statistics_tables.shares(figures).items()
        ],
        "charts": _charts(statistics_tables.tables(figures) | causes),
    }
    return render(request, "rescue/statistics.html", context)


def _charts(tables: dict[str, statistics_tables.Counts]) -> dict[str, list[Bar]]:
    return {
        title: bars(*((label, count, "info") for label, count in counts))
        for title, counts in tables.items()
        if counts
    }


def _percent(part: Share) -> str:
    """Rounded down, so that 100% means all."""
    if not part.of:
        return "–"
    return format_percent(floor(100 * part.count / part.of) / 100, locale=current_locale())
