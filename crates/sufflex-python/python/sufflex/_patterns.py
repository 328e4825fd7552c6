"""Patterns as users give them: words, or for tokens also lists of ids."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

from sufflex import _arguments as arguments
from sufflex import _native
from sufflex._arguments import Pattern
from sufflex._columns import Columns

Ids: TypeAlias = Sequence[int] | NDArray[np.integer[Any]]


@dataclass(frozen=True)
class Listed:
    """Patterns, each as it was given and as the native module takes it."""

    given: list[Any]
    words: list[bytes]
    is_one: bool
    """Whether there was one pattern, and not a list of them."""

    def restore(self, found: Columns) -> Columns:
        """Turns the numbers in the column `pattern` back into what was given."""
        given = np.fromiter(self.given, object, len(self.given))
        return found | {"pattern": given[found["pattern"]]}


Patterns: TypeAlias = Pattern | Ids | Iterable[Pattern | Ids] | Listed


def listed(index: _native.Index, patterns: Patterns) -> Listed:
    """Reads `patterns` in the alphabet of `index`."""
    if isinstance(patterns, Listed):
        return patterns
    is_one = isinstance(patterns, str | bytes)
    if is_one or index.summary()[1] != "tokens":
        words = arguments.pattern_list(cast(Iterable[Pattern], patterns))
        return Listed(words, [arguments.encoded(word) for word in words], is_one)
    given: list[Any] = patterns.tolist() if isinstance(patterns, np.ndarray) else list(patterns)
    is_one = len(given) > 0 and isinstance(given[0], int | np.integer)
    given = [given] if is_one else given
    return Listed(given, _native.spell_ids(given, _ids), is_one)


def _ids(pattern: Pattern | Ids) -> bytes:
    if isinstance(pattern, str | bytes):
        word = arguments.encoded(pattern)
    else:
        word = (b"%d," * len(pattern) % tuple(map(operator.index, pattern)))[:-1]
    if not word:
        raise ValueError("a pattern must not be empty")
    return word
