"""Modified Baudot, the alphabet of marks, call signs and operator designators (C/S T.001 A3)."""

from functools import reduce

UNREADABLE = "?"

# fmt: off
CODES = {
    "A": 0b111000, "B": 0b110011, "C": 0b101110, "D": 0b110010, "E": 0b110000, "F": 0b110110,
    "G": 0b101011, "H": 0b100101, "I": 0b101100, "J": 0b111010, "K": 0b111110, "L": 0b101001,
    "M": 0b100111, "N": 0b100110, "O": 0b100011, "P": 0b101101, "Q": 0b111101, "R": 0b101010,
    "S": 0b110100, "T": 0b100001, "U": 0b111100, "V": 0b101111, "W": 0b111001, "X": 0b110111,
    "Y": 0b110101, "Z": 0b110001, " ": 0b100100, "-": 0b011000, "/": 0b010111, "0": 0b001101,
    "1": 0b011101, "2": 0b011001, "3": 0b010000, "4": 0b001010, "5": 0b000001, "6": 0b010101,
    "7": 0b011100, "8": 0b001100, "9": 0b000011,
}
# fmt: on

_BY_CODE = {code: character for character, code in CODES.items()}
_SIX_BIT = [_BY_CODE.get(code, UNREADABLE) for code in range(64)]
# The five-bit form holds letters only, and drops their leading 1.
_FIVE_BIT = [character if character.isalpha() else UNREADABLE for character in _SIX_BIT[32:]]


def read(bits: int, count: int) -> str:
    return "".join([_SIX_BIT[bits >> shift & 63] for shift in range(6 * count - 6, -1, -6)])


def read_designator(bits: int) -> str:
    return _FIVE_BIT[bits >> 10] + _FIVE_BIT[bits >> 5 & 31] + _FIVE_BIT[bits & 31]


def write(text: str, width: int = 6) -> int:
    return reduce(lambda bits, c: bits << width | CODES[c] & (1 << width) - 1, text, 0)
