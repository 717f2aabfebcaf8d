from datetime import timedelta

from django.utils import timezone

from tests.access.routes import ANYONE, HOLDER, OWNERS, RCC, SIGNED_IN, STAFF, Route
from tests.notices.planning import UNMODIFIED, notice

FILERS, READERS = OWNERS | STAFF, HOLDER | STAFF | RCC


def reference(owner):
    return [notice(owner, **UNMODIFIED, starts_at=timezone.now() + timedelta(days=3)).reference]


def with_notice(owner):
    reference(owner)
    return []


ROUTES = [
    Route("notices:conditions", get=ANYONE),
    Route("notices:list", get=SIGNED_IN, args=with_notice),
    Route("notices:new", get=FILERS, post=FILERS, args=["cockpit"]),
    Route("notices:detail", get=READERS, args=reference),
    Route("notices:annex", get=READERS, args=reference),
    Route("notices:decide", post=STAFF, args=reference),
    Route("notices:cancel", post=HOLDER | STAFF, args=reference),
    Route("api:notices", get=SIGNED_IN, post=FILERS),
    Route("api:notice_check", post=FILERS),
    Route("api:notice", get=READERS, args=reference),
    Route("api:notice_annex", get=READERS, args=reference),
    Route("api:notice_cancel", post=HOLDER | STAFF, args=reference),
    Route("api:notice_approve", post=STAFF, args=reference),
    Route("api:notice_refuse", post=STAFF, args=reference),
]
