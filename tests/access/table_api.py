from django.utils import timezone

from registry.records.casework import record_actions
from registry.records.casework.announced_changes import announce_change
from registry.records.casework.decide import return_with_question
from registry.records.casework.invitations import invite_owner
from registry.records.models import Attachment
from tests import cast
from tests.access.routes import ANYONE, HOLDER, OWNERS, RCC, STAFF, Route


def reference(submission):
    return [submission.reference]


def hex_id(registration):
    return [registration.hex_id]


def returned(submission, staff):
    return [return_with_question(submission, by=staff, question="Which colour?").reference]


def claim(registration, outsider):
    sale = cast.change(registration, "ownership_change", **cast.BUYER)
    return [cast.file(outsider, sale).reference]


def licence(submission, owner):
    file = Attachment.objects.create(
        submission=submission, name="a.pdf", size=1, content=cast.PDF, uploaded_by=owner
    )
    return [submission.reference, file.pk]


def invitation(staff):
    owner = cast.register(staff, staff).owner
    invite_owner(owner, by=staff, email="owner@example.org")
    return {"token": owner.invitation}


def task(registration, officer):
    return [record_actions.report_wrong_record(registration.hex_id, by=officer, text="Wrong.").pk]


def change(registration, owner):
    return [announce_change(registration, by=owner, nature="sale").pk]


ROUTES = [
    Route("api:schema", get=ANYONE),
    Route("api:docs", get=ANYONE),
    Route("api:unknown"),
    Route("api:submissions", get=OWNERS | STAFF, post=OWNERS | STAFF),
    Route("api:check", post=OWNERS | STAFF),
    Route("api:submission", get=HOLDER | STAFF, args=reference),
    Route("api:resubmit", post=HOLDER | STAFF, args=returned),
    Route("api:withdraw", post=HOLDER | STAFF, args=reference),
    Route("api:form", get=HOLDER | STAFF, args=reference),
    Route("api:attach", post=HOLDER | STAFF, args=reference),
    Route("api:attachment", get=HOLDER | STAFF, args=licence),
    Route("api:spread_contacts", post=HOLDER, args=reference),
    Route("api:blank_form", get=ANYONE),
    Route("api:draft_note", post=STAFF, args=reference),
    Route("api:review", get=STAFF, args=reference),
    Route("api:approve", post=STAFF, args=reference),
    Route("api:return", post=STAFF, args=reference),
    Route("api:reject", post=STAFF, args=reference),
    Route("api:claims", get=OWNERS),
    Route("api:object", post=HOLDER, args=claim, data={"reason": "Not sold."}),
    Route("api:beacons", get=OWNERS | STAFF),
    Route("api:beacon", get=HOLDER | STAFF | RCC, args=hex_id),
    Route("api:history", get=HOLDER | STAFF | RCC, args=hex_id),
    Route("api:proof", get=HOLDER | STAFF | RCC, args=hex_id),
    Route(
        "api:as_at", get=STAFF | RCC, args=hex_id, query=lambda registration: {"at": timezone.now()}
    ),
    Route("api:feed", get=STAFF | RCC),
    Route("api:confirm", post=HOLDER | STAFF, args=hex_id),
    Route("api:equipment_approval", post=STAFF, args=hex_id),
    Route("api:notes", get=STAFF, post=STAFF, args=hex_id),
    Route("api:announce", post=HOLDER | STAFF, args=hex_id),
    Route("api:outstanding_changes", get=OWNERS | STAFF),
    Route("api:call_off", post=HOLDER | STAFF, args=change),
    Route("api:owners", get=OWNERS | STAFF),
    *(
        Route(f"api:{name}", post=HOLDER, args=lambda registration: [registration.owner_id])
        for name in ("hand_over", "withdraw_offer")
    ),
    Route("api:telephones", get=OWNERS),
    Route("api:replace_telephone", post=OWNERS),
    Route("api:suspect_numbers", get=STAFF),
    Route("api:invite", post=STAFF, args=lambda registration: [registration.owner_id]),
    Route("api:accept_invitation", post=OWNERS, data=invitation),
    Route("api:dashboard", get=STAFF),
    Route("api:my_data", get=OWNERS),
    Route("api:tasks", get=STAFF),
    Route("api:close_task", post=STAFF, args=task),
    Route("api:proofs", get=STAFF),
    Route(
        "api:proof_batch",
        get=STAFF,
        query=lambda registration: {"ids": registration.proofs.get().pk},
    ),
    Route("api:proofs_posted", post=STAFF),
]
