import logging
import time
from collections.abc import Callable

from django.db import connection
from django.http import HttpRequest, HttpResponseBase

from registry.operations.health import healthz

logger = logging.getLogger("registry.requests")

Handler = Callable[[HttpRequest], HttpResponseBase]


def observe(get_response: Handler) -> Handler:
    """Logs each request. Stands first, so that a probe by IP address over HTTP is answered."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        if request.path_info == "/healthz":
            return _with_failover(healthz, request)
        started = time.perf_counter()
        response = _with_failover(get_response, request)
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


def _with_failover(handler: Handler, request: HttpRequest) -> HttpResponseBase:
    """A reader whose database server has just been lost gets the answer from the next one."""
    response = handler(request)
    failed = response.status_code == 503 and request.method in ("GET", "HEAD")
    if failed and getattr(connection, "can_fail_over", False):
        connection.close()
        return handler(request)
    return response
