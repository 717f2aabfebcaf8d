from beacons.findings import Finding, Level
from beacons.text import Text


class DecodeError(ValueError):
    """The text is no beacon ID or message.

    `code` is one of `empty`, `character`, `length`, `spare_protocol`, `not_second_generation` and
    `uncorrectable`. `position` counts hex digits from 1, after clean-up.
    """

    def __init__(self, code: str, message: Text, position: int | None = None) -> None:
        super().__init__(code, message, position)
        self.code = code
        self.message = message
        self.position = position

    def __str__(self) -> str:
        return str(self.message)

    def as_finding(self, field: str) -> Finding:
        positions = (self.position,) if self.position else ()
        return Finding(Level.ERROR, "unreadable_id", field, self.message, positions=positions)


class EncodeError(ValueError):
    """The value of the argument named by `field` does not fit the coding."""

    def __init__(self, field: str, message: Text) -> None:
        super().__init__(field, message)
        self.field = field
        self.message = message

    def __str__(self) -> str:
        return f"{self.field}: {self.message}"
