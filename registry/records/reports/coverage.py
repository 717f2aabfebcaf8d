"""The share of the State's aircraft that have a registered beacon, from stored figures."""

from datetime import date

from registry.records.models import Coverage


def coverage_by_month(starts: list[date]) -> list[tuple[date, Coverage | None]]:
    """For each month, the figures as they stood at its end; None before the first load."""
    days = [
        *Coverage.objects.filter(day__lt=starts[0]).order_by("-day")[:1],
        *Coverage.objects.filter(day__gte=starts[0]).order_by("day"),
    ]
    return [
        (start, next((each for each in reversed(days) if each.day.replace(day=1) <= start), None))
        for start in starts
    ]
