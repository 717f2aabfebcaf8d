from django.core.files.uploadedfile import SimpleUploadedFile

from registry.records.casework.announced_changes import announce_change
from registry.records.casework.attachments import attach, read_attachment
from registry.records.casework.decide import return_with_question
from registry.records.casework.record_actions import add_note, report_wrong_record
from registry.records.entering.proofs import send_by_post
from tests import cast
from tests.access.routes import STAFF, Route


def record(registration):
    return [registration.hex_id]


def filed(submission):
    return [submission.reference]


def returned(submission, staff):
    return filed(return_with_question(submission, by=staff, question="Which colour is it?"))


def licence(submission, owner):
    upload = SimpleUploadedFile("licence.pdf", cast.PDF)
    return [attach(submission, read_attachment(upload, by=owner, purpose="licence"), by=owner).pk]


def change(registration, staff):
    return [announce_change(registration, by=staff, nature="sale", buyer_name="Fictício").pk]


def task(registration, officer):
    return [report_wrong_record(registration.hex_id, by=officer, text="Nobody answers.").pk]


def busy_record(registration, owner, staff, officer):
    cast.file(owner, cast.change(registration, owner={"city": "Faro"}))
    cast.file(owner, cast.change(registration, aircraft={"colour": "Amarelo"}))
    change(registration, staff)
    task(registration, officer)
    add_note(registration, by=staff, text="Rang the club.")
    send_by_post([registration.proofs.get().pk])
    return record(registration)


def busy_desk(registration, owner, staff, officer):
    busy_record(registration, owner, staff, officer)
    return []


def claim(registration, outsider):
    return filed(cast.file(outsider, cast.change(registration, "ownership_change", **cast.BUYER)))


def edited_record(registration):
    return [registration.hex_id, "information_change"]


def misread(registration):
    registration.contacts[0] |= {"name": "Hans Beispiel", "phone": "+49891234564267"}
    registration.contacts[1]["phone"] = "+351912000001;ext=962000002"
    registration.save()
    return []


ROUTES = [
    Route("staff:suspect_numbers", get=STAFF, args=misread),
    *(
        Route(f"staff:{name}", get=STAFF, args=busy_desk)
        for name in ("queue", "submissions", "register", "changes", "tasks", "dashboard")
    ),
    Route("staff:proofs", get=STAFF, post=STAFF, args=busy_desk),
    Route("staff:print_proofs", post=STAFF),
    Route("staff:submission", get=STAFF, post=STAFF, args=claim),
    Route("staff:attach", get=STAFF, post=STAFF, args=filed),
    Route("staff:attachment", get=STAFF, args=licence),
    Route("staff:paper", get=STAFF, post=STAFF),
    Route("staff:paper_for", get=STAFF, post=STAFF, args=edited_record),
    Route("staff:correct", get=STAFF, post=STAFF, args=returned),
    Route("staff:call_off", get=STAFF, post=STAFF, args=change),
    Route("staff:close_task", get=STAFF, post=STAFF, args=task),
    Route("staff:beacon", get=STAFF, args=busy_record),
    Route("staff:history", get=STAFF, args=busy_record),
    *(
        Route(f"staff:{name}", get=STAFF, post=STAFF, args=record)
        for name in ("note", "remarks", "approval", "announce", "confirm", "invite")
    ),
]
