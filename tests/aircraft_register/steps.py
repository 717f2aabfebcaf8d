from io import BytesIO

from registry.exchange.aircraft_sheet import BROWSER_LIMITS, AircraftSheet
from registry.records.aircraft import register_loads
from registry.records.aircraft.discrepancies import current_discrepancies

HEADERS = "mark,address,manufacturer,model,owner,phone,email,postal address"
AGREES = "CS-DZZ,49135A,Cessna,172S,AEROCLUBE DE EXEMPLO LDA,210000001,,"
BARE = "CS-DZA,490001,Piper,PA-28,Maria Fictícia,912 000 001 (filho),maria@example.org,Rua Um"


def read(*lines):
    return AircraftSheet(BytesIO("\n".join(lines).encode()), BROWSER_LIMITS)


def stage(*rows, headers=HEADERS, **options):
    sheet = read(headers, *rows)
    return register_loads.stage(sheet.aircraft, sheet.report, by=None, file_name="a.csv", **options)


def load(*rows, **options):
    staged = stage(*rows, **options)
    return register_loads.put_in_use(staged, by=None, channel="import", accept_smaller=True)


def found():
    return sorted(current_discrepancies().open().values_list("mark", "kind"))
