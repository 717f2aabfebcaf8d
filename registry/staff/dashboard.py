from datetime import date, timedelta
from math import floor

from babel.dates import format_timedelta
from babel.numbers import format_percent
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from accounts.access import UserRequest, for_roles
from accounts.models import Role
from registry.language import current_locale
from registry.records.models import Coverage
from registry.records.reports.coverage import coverage_by_month
from registry.records.reports.figures import Due, Freshness, current_figures
from registry.records.reports.slow_counts import is_large
from registry.staff.charts import Bar, Column, bars, columns
from registry.state import current_state


@for_roles(Role.STAFF)
def dashboard(request: UserRequest) -> HttpResponse:
    figures, state = current_figures(), current_state()
    months, share = figures.months, figures.share_entered_in_time
    coverage = coverage_by_month([month.start for month in months])
    latest = coverage[-1][1]
    context = {
        "figures": figures,
        "share": _percent(share),
        "covered": _percent(latest.with_beacon / latest.aircraft if latest else None),
        "coverage": _coverage(coverage) if latest else [],
        "state": state,
        "counted_earlier": is_large(),
        "submissions": _due(figures.submissions),
        "changes": _due(figures.changes),
        "proofs": _due(figures.proofs),
        "entries": columns([(m.start, m.entered_in_time, m.entered_late) for m in months]),
        "reports": columns([(m.start, m.changes_in_time, m.changes_late) for m in months]),
        "freshness": _freshness(figures.freshness, state.stale_after),
    }
    return render(request, "staff/dashboard.html", context)


def _percent(share: float | None) -> str:
    """Rounded down, so that 100% means all."""
    if share is None:
        return "–"
    return format_percent(floor(round(share * 100, 6)) / 100, locale=current_locale())


def _coverage(months: list[tuple[date, Coverage | None]]) -> list[tuple[Column, Coverage | None]]:
    return [
        (
            Column(
                start, 100 * c.with_beacon // c.aircraft if c else 0, 0, place, len(months), 100
            ),
            c,
        )
        for place, (start, c) in enumerate(months)
    ]


def _due(due: Due) -> list[Bar]:
    return bars(
        (_("Overdue"), due.overdue, "danger"),
        (_("Due soon"), due.due_soon, "warning"),
        (_("In time"), due.in_time, "info"),
    )


def _freshness(ages: Freshness, interval: timedelta) -> list[Bar]:
    half, whole, double = (
        format_timedelta(interval * part, locale=current_locale()) for part in (0.5, 1, 2)
    )
    between = _("%(shorter)s to %(longer)s")
    return bars(
        (_("Under %(time)s") % {"time": half}, ages.recent, "info"),
        (between % {"shorter": half, "longer": whole}, ages.ageing, "info"),
        (between % {"shorter": whole, "longer": double}, ages.stale, "warning"),
        (_("Over %(time)s") % {"time": double}, ages.very_stale, "danger"),
    )
