"""Unicode normalisation whose cost is in proportion to the text.

`unicodedata.normalize` sorts each run of combining accents in quadratic time, and stops every other
thread while it does. No language has a run of over 30 (Unicode Standard Annex 15, section 13).
"""

import re
import unicodedata
from typing import Literal

# Accents are neither letters nor digits, but for two half-width ones that Unicode calls letters.
_LONGEST_RUN = re.compile(r"(?:[^\w\x00-\x7f]|[\uff9e\uff9f]){31}")


def normalise(form: Literal["NFC", "NFD", "NFKC", "NFKD"], text: str) -> str:
    """As `unicodedata.normalize`, but a longer run is taken in pieces. Nothing is left out."""
    if text.isascii():
        return text
    cuts = [run.end() for run in _LONGEST_RUN.finditer(text)]
    pieces = (text[start:end] for start, end in zip([0, *cuts], [*cuts, None], strict=True))
    return "".join(unicodedata.normalize(form, piece) for piece in pieces)
