"""Files a finished draft."""

from collections.abc import Sequence

from registry.owners.form.draft_progress import Filling
from registry.owners.form.pages import needs_licence
from registry.owners.models import Draft
from registry.records.answers.reading import Answers
from registry.records.casework.fleet_contacts import spread_contacts
from registry.records.casework.submit import file_submission, resubmit
from registry.records.errors import Refused
from registry.records.models import Attachment, Channel, Submission
from registry.records.writing import writing


def send(filling: Filling, sharing_contacts: Sequence[str]) -> tuple[Submission, int]:
    """Once, however often it is asked. Also gives how many other ELTs got its contacts."""
    draft = filling.draft
    with writing():
        if earlier := Draft.objects.get(pk=draft.pk).sent_as:
            return earlier, 0
        attachments = _licence(filling)
        if draft.correcting:
            sent = resubmit(
                draft.correcting,
                filling.answers,
                by=draft.user,
                attachments=attachments,
                **filling.owner_choice,
            )
        else:
            sent = file_submission(
                filling.answers,
                by=draft.user,
                channel=Channel.WEB,
                attachments=attachments,
                idempotency_key=str(draft.key),
                **filling.owner_choice,
            )
        spread = []
        if sharing_contacts:
            spread = spread_contacts(sent, sharing_contacts, by=draft.user, channel=Channel.WEB)
        draft.drop_licence()
        draft.sent_as, draft.typed = sent, {}
        draft.save()
    return sent, len(spread)


def send_companions(filling: Filling, companions: Sequence[Answers]) -> dict[str, Refused]:
    """Files each in a transaction of its own, and gives the refusals by hex ID."""
    draft, refusals = filling.draft, {}
    for answers in companions:
        hex_id = answers["beacon"]["hex_id"]
        try:
            file_submission(
                answers,
                by=draft.user,
                channel=Channel.WEB,
                attachments=_licence(filling),
                idempotency_key=f"{draft.key}:{hex_id}",
                **filling.owner_choice,
            )
        except Refused as refusal:
            refusals[hex_id] = refusal
    return refusals


def _licence(filling: Filling) -> list[Attachment]:
    """A copy, since each submission keeps its own."""
    draft = filling.draft
    licence = filling.licence if needs_licence(draft, filling.typed) else None
    if licence is None or (draft.correcting and licence.submission == draft.correcting):
        return []
    kept = ("purpose", "name", "content_type", "size", "content", "uploaded_by")
    return [Attachment(**{name: getattr(licence, name) for name in kept})]
