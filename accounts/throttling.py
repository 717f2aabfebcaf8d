"""Limits on calls a minute.

The counters are in each web process's memory: they cost no query, and no fault of Redis or the
database touches them. Sign-in has stricter limits of its own, which all nodes share.
"""

import time
from ipaddress import IPv6Address, ip_address, ip_network

from django.conf import settings
from django.core.cache import caches
from django.http import HttpRequest

from accounts.models import User

WINDOW = 60


def client_address(request: HttpRequest) -> str:
    """The caller's address, as the outermost of our own proxies saw it.

    Each proxy appends its peer to X-Forwarded-For; whatever stands further left, the caller wrote.
    """
    peer: str = request.META.get("REMOTE_ADDR", "")
    hops = request.headers.get("X-Forwarded-For", "").split(",")
    if not 0 < settings.ELT_TRUSTED_PROXIES <= len(hops):
        return peer
    hop = hops[-settings.ELT_TRUSTED_PROXIES].strip()
    # Some proxies add the port: 192.0.2.1:4711, [2001:db8::1]:4711.
    if hop.startswith("[") or hop.count(":") == 1:
        hop = hop.removeprefix("[").split("]" if "]" in hop else ":")[0]
    try:
        return str(ip_address(hop))
    except ValueError:
        return peer


def seconds_to_wait(request: HttpRequest, user: object) -> int:
    """Count this call. Return 0 if it may go ahead, or else the value for Retry-After."""
    if not isinstance(user, User):
        return count_call(_subscriber(client_address(request)), settings.ELT_PUBLIC_RATE_LIMIT)
    return 0 if user.is_rcc else count_call(f"user-{user.pk}", settings.ELT_USER_RATE_LIMIT)


def _subscriber(address: str) -> str:
    """One IPv6 subscriber has a whole /64 to call from."""
    try:
        parsed = ip_address(address)
    except ValueError:
        return "unknown"
    if isinstance(parsed, IPv6Address):
        return str(parsed.ipv4_mapped or ip_network((int(parsed), 64), strict=False))
    return address


def count_call(caller: str, limit: int) -> int:
    """0 within `limit` calls a minute, or else the seconds to wait."""
    if not limit:
        return 0
    window, elapsed = divmod(int(time.time()), WINDOW)
    counters, key = caches["counters"], f"{caller}:{window}"
    counters.add(key, 0, timeout=2 * WINDOW)
    return WINDOW - elapsed if counters.incr(key) > limit else 0
