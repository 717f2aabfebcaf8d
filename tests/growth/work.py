"""Counts the work that a text causes, which unlike time is the same on every machine."""

import cProfile
import signal
import unicodedata
from contextlib import contextmanager
from itertools import groupby
from unittest.mock import patch

# Each makes some reader backtrack or sort. The accents are out of their canonical order.
FILLERS = ("\u0301\u0316", "1 ", "A", "( ", "a.", "\n ", "1-", "a@", "<", "\uff9e\u0f73", " ")
# A pattern's steps cannot be counted. At these sizes a quadratic one needs minutes, not this.
MOST_CPU_SECONDS = 10


def filled(filler, length):
    return f"x{filler * (length // len(filler))}x"


def mixed(length):
    """A long run of every filler."""
    return "".join(filled(filler, length // len(FILLERS)) for filler in FILLERS)


class Runaway(BaseException):
    pass


@contextmanager
def _watchdog():
    def bark(*_):
        raise Runaway

    before = signal.signal(signal.SIGVTALRM, bark)
    signal.setitimer(signal.ITIMER_VIRTUAL, MOST_CPU_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)


def normalised_by(action):
    """The texts that it normalises, as every reader of a name, mark, ID or answer does first."""
    normalize, normalised = unicodedata.normalize, []

    def noted(form, text):
        normalised.append(text)
        return normalize(form, text)

    with _watchdog(), patch("unicodedata.normalize", noted):
        action()
    return normalised


def steps(action):
    """The functions that it calls, and the comparisons that Unicode's normalisation makes."""
    profile = cProfile.Profile()
    normalised = normalised_by(lambda: profile.runcall(action))
    calls = sum(entry.callcount for entry in profile.getstats())
    return calls + sum(map(_comparisons, normalised))


def _comparisons(text):
    def is_accent(character):
        return unicodedata.combining(unicodedata.normalize("NFKD", character)[0]) > 0

    if text.isascii():
        return 0
    runs = [len(list(run)) for accents, run in groupby(text, is_accent) if accents]
    return len(text) + sum(length**2 for length in runs) // 4
