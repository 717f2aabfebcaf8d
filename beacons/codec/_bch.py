"""The three BCH codes (C/S T.001 annex B, C/S T.018 appendix B).

A word is the data followed by its check bits, as one integer.
"""

from functools import reduce
from operator import xor


class Code:
    def __init__(self, *, length: int, generator: int, capacity: int, primitive: int) -> None:
        self.length = length
        self.generator = generator
        self.capacity = capacity
        self.check_length = generator.bit_length() - 1
        # The Galois field of the unshortened code, as powers of α and their logarithms.
        self._order = (1 << primitive.bit_length() - 1) - 1
        self._powers = [_remainder(1 << power, primitive) for power in range(self._order)]
        self._logs = {element: power for power, element in enumerate(self._powers)}

    def errors(self, word: int) -> int | None:
        """A mask of the wrong bits: 0 for a sound word, None if it is beyond correction."""
        remainder = _remainder(word, self.generator)
        if not remainder:
            return 0
        terms = [power for power in range(self.check_length) if remainder >> power & 1]
        syndromes = [
            reduce(xor, (self._alpha(root * power) for power in terms))
            for root in range(1, 2 * self.capacity + 1)
        ]
        locator = self._locator(syndromes)
        mask = sum(1 << place for place in range(self.length) if self._is_root(locator, -place))
        if mask.bit_count() > self.capacity or _remainder(word ^ mask, self.generator):
            return None
        return mask

    def _locator(self, syndromes: list[int]) -> list[int]:
        """The error locator polynomial, lowest term first, by Berlekamp and Massey."""
        locator, previous, degree = [1] + [0] * len(syndromes), [1], 0
        for step in range(len(syndromes)):
            previous = [0, *previous]
            discrepancy = reduce(
                xor, (self._times(locator[i], syndromes[step - i]) for i in range(degree + 1))
            )
            if not discrepancy:
                continue
            amended = locator.copy()
            for i, term in enumerate(previous[: len(locator)]):
                amended[i] ^= self._times(discrepancy, term)
            if 2 * degree <= step:
                inverse = self._alpha(-self._logs[discrepancy])
                previous = [self._times(inverse, term) for term in locator]
                degree = step + 1 - degree
            locator = amended
        return locator

    def _is_root(self, polynomial: list[int], power: int) -> bool:
        return not reduce(
            xor,
            (self._alpha(self._logs[c] + i * power) for i, c in enumerate(polynomial) if c),
        )

    def _alpha(self, power: int) -> int:
        return self._powers[power % self._order]

    def _times(self, a: int, b: int) -> int:
        return self._alpha(self._logs[a] + self._logs[b]) if a and b else 0


def _remainder(dividend: int, divisor: int) -> int:
    while (shift := dividend.bit_length() - divisor.bit_length()) >= 0:
        dividend ^= divisor << shift
    return dividend


BCH_1 = Code(length=82, generator=0x26D9E3, capacity=3, primitive=0b10001001)
BCH_2 = Code(length=38, generator=0x1539, capacity=2, primitive=0b1000011)
BCH_SECOND_GENERATION = Code(
    length=250, generator=0x1C7EB85DF3C97, capacity=6, primitive=0b100011101
)
