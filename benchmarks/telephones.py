"""CPU time to read one distinct telephone cell, and to look one stored number over for damage.

Run `python -m benchmarks.telephones`. The numbering plans alone are the floor.
"""

import os

import django
import phonenumbers

from benchmarks.decode import seconds_each

COUNT = 20_000
CELLS = {
    "bare": "91{0:07}",
    "with a note": "+351 93{0:07} (filho)",
    "a name and two numbers": "Rui Costa - 96{0:07} / 21{0:07} ramal 23",
}


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tests.settings")
    django.setup()
    from registry.records.answers.misread_numbers import suspicion_of
    from registry.records.answers.telephones import read_telephones

    stored = [f"+35192{n:07}" for n in range(COUNT)]
    times = {
        "the plans alone": seconds_each(
            lambda text: phonenumbers.is_valid_number(phonenumbers.parse(text)), stored
        ),
        **{
            name: seconds_each(read_telephones, [cell.format(n) for n in range(COUNT)])
            for name, cell in CELLS.items()
        },
        "looking for damage": seconds_each(lambda text: suspicion_of(text, "Rui Costa"), stored),
    }
    for name, seconds in times.items():
        print(f"{name:24} {seconds * 1e6:5.0f} µs")


if __name__ == "__main__":
    main()
