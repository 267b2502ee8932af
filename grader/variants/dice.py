"""Random choices that are the same on every machine and Python version."""

from bisect import bisect
from collections.abc import Mapping, Sequence
from hashlib import sha256
from itertools import accumulate
from random import Random
from typing import TypeVar

T = TypeVar("T")
_BITS = 53
"""Those of a float."""


class Dice:
    """Python promises a stable sequence for `random()` alone, so every choice is made from that."""

    def __init__(self, seed: str) -> None:
        self._random = Random(int.from_bytes(sha256(seed.encode("utf-8", "replace")).digest(), "big")).random

    def below(self, bound: int) -> int:
        return int(self._random() * 2**_BITS) * bound >> _BITS

    def pick(self, options: Sequence[T]) -> T:
        return options[self.below(len(options))]

    def weighted(self, options: Mapping[T, int]) -> T:
        totals = list(accumulate(options.values()))
        return list(options)[bisect(totals, self.below(totals[-1]))]

    def shuffled(self, options: Sequence[T]) -> list[T]:
        return sorted(options, key=lambda _: self._random())
