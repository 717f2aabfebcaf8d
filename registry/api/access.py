"""Who is calling, and whether they may."""

from typing import TYPE_CHECKING, Any

from django.utils.translation import gettext_lazy as _
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed, PermissionDenied
from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from accounts.access import has_role
from accounts.models import ApiToken, User
from accounts.tokens import find_token
from registry.site.limits import count_call

if TYPE_CHECKING:
    from rest_framework.views import APIView


class BearerToken(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, ApiToken] | None:
        scheme, _space, secret = request.META.get("HTTP_AUTHORIZATION", "").partition(" ")
        if scheme.lower() != "bearer":
            return None
        token = find_token(secret.strip())
        if token is None:
            raise AuthenticationFailed(_("This token is unknown, expired or revoked."))
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class HasRole(BasePermission):
    """Applies an `Endpoint`'s `roles`, `writing_roles`, `public` and `stores_nothing`."""

    def has_permission(self, request: Request, view: Any) -> bool:
        if view.public:
            return True
        writes = request.method not in SAFE_METHODS and not view.stores_nothing
        if not has_role(request.user, *((writes and view.writing_roles) or view.roles)):
            return False
        if writes and isinstance(request.auth, ApiToken) and request.auth.read_only:
            raise PermissionDenied(_("This token is read-only."), "read_only_token")
        return True


class RateLimit(BaseThrottle):
    def allow_request(self, request: Request, view: "APIView") -> bool:
        self.seconds = count_call(request, request.user)
        return not self.seconds

    def wait(self) -> float:
        return self.seconds
