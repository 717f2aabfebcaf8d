from registry.exchange import jobs
from tests.access.routes import HOLDER, OWNERS, STAFF, Route
from tests.exchange import untidy
from tests.exchange.steps import as_upload, checked, imported, row

IMPORTERS = OWNERS | STAFF
ROWS = [
    row("DZY", Pasta="17"),
    row("DZX", aircraft__mark="CS-DZA"),
    row("DZW", beacon__hex_id="2,0E+14"),
    row("DZV", aircraft__address="4.95E+04"),
    row(aircraft__colour="Verde"),
]


def fleet(owner, registration):
    return [checked(owner, ROWS).key]


def fleet_and_format(owner):
    return [checked(owner, ROWS).key, "csv"]


def register(staff):
    return [checked(staff, untidy.airline()).key]


def question(staff):
    return [checked(staff, row(entered_at="03/04/2005")).key]


def with_recent(owner, staff):
    imported(owner, ROWS), checked(staff, ROWS)
    return {}


ROUTES = [
    Route("exchange:imports", get=IMPORTERS, post=IMPORTERS, query=with_recent),
    Route("exchange:template", get=IMPORTERS, args=["xlsx"]),
    Route("exchange:export", get=IMPORTERS, args=["csv"]),
    Route("exchange:import", get=STAFF, args=register),
    Route("exchange:import", get=HOLDER, args=lambda owner: [imported(owner, ROWS).key]),
    Route(
        "exchange:import",
        get=HOLDER,
        args=lambda owner: [jobs.upload(as_upload(ROWS), by=owner).key],
    ),
    Route("exchange:options", get=HOLDER, post=HOLDER, args=fleet),
    Route("exchange:options", get=STAFF, post=STAFF, args=question),
    Route("exchange:options", get=STAFF, post=STAFF, args=register),
    Route("exchange:start", post=HOLDER, args=fleet),
    Route("exchange:start", post=STAFF, args=register),
    Route("exchange:discard", post=HOLDER, args=fleet),
    Route("exchange:returned", get=HOLDER, args=fleet_and_format),
    Route("api:imports", get=IMPORTERS, post=IMPORTERS),
    Route("api:import_template", get=IMPORTERS, args=["csv"]),
    Route("api:export", get=IMPORTERS, args=["xlsx"]),
    Route("api:import", get=HOLDER, patch=HOLDER, delete=HOLDER, args=fleet),
    Route("api:import_start", post=STAFF, args=register),
    Route("api:import_rows", get=HOLDER, args=fleet),
    Route("api:import_returned", get=HOLDER, args=fleet_and_format),
]
