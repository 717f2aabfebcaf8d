"""Keeps each page to the roles that it is for."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase, QueryDict

from accounts.models import Role, User

View = Callable[..., HttpResponseBase]


class UserRequest(HttpRequest):
    """The request of somebody who is signed in."""

    user: User


def has_role(user: object, *roles: Role) -> bool:
    """An administrator can do whatever staff can."""
    return isinstance(user, User) and (
        user.role in roles or (user.is_admin and Role.STAFF in roles)
    )


def for_roles(*roles: Role) -> Callable[[View], View]:
    """Answer 403 to any other role. Visitors were already sent to sign in by the middleware."""

    def guard(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            if not has_role(request.user, *roles):
                raise PermissionDenied
            return view(request, *args, **kwargs)

        return guarded

    return guard


def submitted(request: HttpRequest) -> QueryDict | None:
    """The data to bind a form to: even an empty POST is an answer."""
    return request.POST if request.method == "POST" else None
