from typing import Any

from django import template

from registry.operations.status import last_sweep

register = template.Library()


@register.inclusion_tag("operations/sweep_warning.html", takes_context=True)
def sweep_warning(context: template.Context) -> dict[str, Any]:
    """Nothing, and no query, for anybody but staff."""
    user = getattr(context.get("request"), "user", None)
    return {"sweep": last_sweep() if user and user.is_staff else None}
