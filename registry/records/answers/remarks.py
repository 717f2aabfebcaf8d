"""What becomes of a form's remarks when it is entered."""

MAX_KEPT = 12_000  # three full forms' worth; older ones stay in the history


def with_remarks(kept: str, given: str) -> str:
    """The latest first. "New telephone number" must not displace "ballistic parachute fitted"."""
    paragraphs = dict.fromkeys(filter(None, [*given.split("\n\n"), *kept.split("\n\n")]))
    while len(text := "\n\n".join(paragraphs)) > MAX_KEPT and len(paragraphs) > 1:
        paragraphs.popitem()
    return text
