"""How long a stand-by copy takes to write, and to open in Chromium with no network.

DATABASE_URL names an empty PostgreSQL database, or one that an earlier run has filled.
"""

import argparse
import os
import shutil
import statistics
import tempfile
import time
from pathlib import Path

import django
from django.core.management import call_command
from playwright.sync_api import sync_playwright

PASSPHRASE = "a benchmark's passphrase"
RUNS = 5


def write_copy(file: Path, size: int) -> str:
    """Gives an ID that is in it."""
    from benchmarks.register import generate
    from registry.records.models import Registration

    call_command("migrate", verbosity=0)
    if not Registration.objects.exists():
        generate(size)
    started = time.perf_counter()
    call_command("standby_copy", file)
    print(
        f"{Registration.objects.count():,} ELTs written in {time.perf_counter() - started:.0f} s, "
        f"{file.stat().st_size / 1e6:.1f} MB"
    )
    return Registration.objects.latest("pk").hex_id


def open_copy(file: Path, hex_id: str) -> float:
    """From opening the file to seeing a card's number, in a new browser."""
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page(
            offline=True
        )
        started = time.perf_counter()
        page.goto(file.as_uri())
        for box, text in (("#passphrase", PASSPHRASE), ("#q", hex_id)):
            page.fill(box, text)
            page.press(box, "Enter")
        page.wait_for_selector(".number")
        return time.perf_counter() - started


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=50_000)
    size = parser.parse_args().size
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(
            DJANGO_SETTINGS_MODULE="registry.settings",
            ELT_DATA_DIR=folder,
            ELT_STANDBY_PASSPHRASE=PASSPHRASE,
        )
        django.setup()
        file = Path(folder, "copy.html")
        hex_id = write_copy(file, size)
        times = [open_copy(file, hex_id) for _run in range(RUNS)]
    print(f"Opened in {statistics.median(times):.1f} s ({min(times):.1f} to {max(times):.1f})")
