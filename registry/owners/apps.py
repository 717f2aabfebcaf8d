from typing import Any

from django.apps import AppConfig


class OwnersConfig(AppConfig):
    name = "registry.owners"

    def ready(self) -> None:
        from accounts.members import member_removed
        from registry.owners.draft_numbers import replace_in_drafts
        from registry.records.casework.number_change import number_replaced

        member_removed.connect(_leave_behind)
        number_replaced.connect(replace_in_drafts)


def _leave_behind(member: Any, organisation: Any, **_signal: Any) -> None:
    """A removed member takes no draft along, nor a link by which to fetch records later."""
    from registry.records.casework.hand_over import void_offers

    for draft in member.drafts.all():
        draft.discard()
    void_offers(organisation.owners.all())
