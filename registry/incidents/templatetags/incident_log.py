"""What an incident adds to the card: ages of positions, and the calls made to each number."""

from datetime import datetime
from typing import Any

from django import template
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext as _

from registry.incidents.models import CLOCK_ERROR, CallResult
from registry.site.formats import moment

register = template.Library()


@register.simple_tag
def age(at: datetime) -> str:
    """`live.js` keeps it up to date, in the same units."""
    elapsed = timezone.now() - at
    if elapsed < -CLOCK_ERROR:
        return format_html('<span class="tag tag-warning">{}</span>', _("In the future"))
    seconds = max(int(elapsed.total_seconds()), 0)
    days, hours, minutes = seconds // 86400, seconds // 3600 % 24, seconds // 60 % 60
    larger = f"{days} d {hours} h" if days else f"{hours} h {minutes} min"
    span = larger if days or hours else f"{minutes} min"
    counted = format_html('<span data-age="{}">{}</span>', str(seconds), span)
    return format_html(_("{age} ago"), age=counted)


@register.simple_tag
def time_and_age(at: datetime | None) -> str:
    if at is None:
        return format_html('<span class="tag tag-warning">{}</span>', _("Time unknown"))
    return format_html('{} <span class="text-nowrap">({})</span>', moment(at, "UTC"), age(at))


@register.inclusion_tag("rescue/call_buttons.html", takes_context=True)
def call_buttons(
    context: template.Context, phone: str, name: str = "", among: int = 1
) -> dict[str, Any]:
    """Nothing, except where an incident is shown."""
    rung = context.get("rung")
    if rung is None or not phone:
        return {}
    return {
        "incident": context["incident"],
        "phone": phone,
        "name": name,
        "is_one_of_several": among > 1,
        "hex_id": getattr(context.get("card"), "hex_id", ""),
        "last": rung.get(phone),
        "results": CallResult,
    }
