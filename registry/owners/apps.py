from typing import Any

from django.apps import AppConfig


class OwnersConfig(AppConfig):
    name = "registry.owners"

    def ready(self) -> None:
        from accounts.members import member_removed

        member_removed.connect(_leave_behind)


def _leave_behind(member: Any, organisation: Any, **_signal: Any) -> None:
    """A removed member takes no draft along, nor a link by which to fetch records later."""
    from registry.records.casework.hand_over import void_offers

    for draft in member.drafts.all():
        draft.discard()
    void_offers(organisation.owners.all())
