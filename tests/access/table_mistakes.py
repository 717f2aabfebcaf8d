from tests import cast
from tests.access.routes import STAFF, Route


def sold(registration, outsider, staff):
    cast.register(outsider, staff, cast.change(registration, "ownership_change", **cast.BUYER))
    return [registration.hex_id]


def twins(registration, outsider, staff):
    twin = {"phone_work": "+351210000050", "fax": "+351210000051"}
    form = cast.answers(elt_number=1, owner=twin, aircraft={"colour": "Verde"})
    return [registration.owner_id, cast.register(outsider, staff, form).owner_id]


def a_twin(registration, outsider, staff):
    return twins(registration, outsider, staff)[:1]


def with_twins(registration, outsider, staff):
    return twins(registration, outsider, staff)[:0]


def fleet(registration, owner, outsider):
    cast.file(owner, cast.change(registration, aircraft={"colour": "Verde"}))
    cast.file(owner, cast.answers("DZA"))
    cast.file(outsider, cast.answers("DZB", beacon={"type_approval": 113}, **cast.BUYER))
    return []


def record(registration):
    return [registration.hex_id]


def holder(registration):
    return [registration.owner_id]


ROUTES = [
    Route("staff:correct_record", get=STAFF, post=STAFF, args=record),
    Route("staff:undo", get=STAFF, post=STAFF, args=sold),
    Route("staff:duplicates", get=STAFF, args=with_twins),
    Route("staff:find_duplicate", get=STAFF, args=a_twin),
    Route("staff:merge", get=STAFF, post=STAFF, args=twins),
    Route("staff:move", get=STAFF, post=STAFF, args=holder),
    Route("staff:approve_batch", get=STAFF, post=STAFF, args=fleet),
    Route("api:undo", post=STAFF, args=record),
    Route("api:correct", post=STAFF, args=record),
    Route("api:duplicate_owners", get=STAFF),
    Route("api:merge_owners", post=STAFF, args=holder),
    Route("api:move_records", post=STAFF, args=holder),
    Route("api:approvals", post=STAFF),
]
