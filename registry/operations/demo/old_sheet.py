"""A few untidy rows, which wait in staff's list of imports with their preview."""

from math import inf

from django.core.files.uploadedfile import SimpleUploadedFile

from accounts.models import User
from registry.exchange import import_worker, jobs
from registry.operations.demo import invented
from registry.site.formats import telephone

HEADERS = (
    "File;Reg;Colour;15 HEX;ELT type;Batt. due;Owner;Tel;Contact 1;Pilot's mobile;Status;Notes"
)


def upload_old_sheet(clerk: User) -> None:
    def line(number: int, owner: str, pilot: str = "", status: str = "", notes: str = "") -> str:
        numbers = [telephone(invented.phone(800 + 3 * (number - 80) + each)) for each in range(3)]
        return ";".join(
            [
                f"2009/{number}",
                invented.mark(number),
                invented.aircraft(number)["colour"],
                invented.beacon(number)["hex_id"],
                "ELT (AF)",
                "03/39",
                owner,
                f"{numbers[0]} / {numbers[1]}",
                f"{invented.person(number)} - {numbers[2]}",
                pilot,
                status,
                notes,
            ]
        )

    lines = [
        "Specimen register",
        HEADERS,
        line(80, invented.person(7), pilot=telephone(invented.phone(799)), status="Active"),
        line(81, "idem", notes="Sold in 2019?"),
        line(82, invented.person(8), status="Cancelled"),
    ]
    jobs.upload(SimpleUploadedFile("specimen.csv", "\n".join(lines).encode()), by=clerk)
    import_worker.work_until(inf)
