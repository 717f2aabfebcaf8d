import logging
import time
from collections.abc import Callable

from django.http import HttpRequest, HttpResponseBase

from registry.operations.health import healthz

logger = logging.getLogger("registry.requests")

Handler = Callable[[HttpRequest], HttpResponseBase]


def observe(get_response: Handler) -> Handler:
    """Logs each request. Stands first, so that a probe by IP address over HTTP is answered."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        if request.path_info == "/healthz":
            return healthz(request)
        started = time.perf_counter()
        response = get_response(request)
        if logger.isEnabledFor(logging.INFO):
            # The route's pattern, since a path can hold a token and a query a name.
            fields = {
                "method": request.method,
                "route": request.resolver_match.route if request.resolver_match else None,
                "status": response.status_code,
                "ms": round((time.perf_counter() - started) * 1000, 1),
            }
            logger.info("request", extra=fields)
        return response

    return middleware
