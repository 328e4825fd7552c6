"""Where patterns occur."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from typing import Literal, TypeAlias, overload

import numpy as np
from numpy.typing import NDArray

from sufflex import _arguments as arguments
from sufflex import _native
from sufflex._arguments import Circular, Pattern, Strand
from sufflex._columns import Columns
from sufflex._patterns import Ids, Listed, Patterns, listed
from sufflex._questions.base import Subject, columns

PamSide: TypeAlias = Literal[3, 5] | None


class Find(Subject):
    # A `str` is also an iterable of `str`, but the first form wins.
    @overload
    def count(  # type: ignore[overload-overlap]
        self,
        pattern: Pattern | Sequence[int],
        *,
        mismatches: int | None = None,
        iupac: bool = False,
        pam: str | None = None,
        pam_side: PamSide = None,
        circular: Circular = False,
        strand: Strand = "both",
    ) -> int: ...
    @overload
    def count(
        self,
        pattern: Iterable[Pattern | Ids],
        *,
        mismatches: int | None = None,
        iupac: bool = False,
        pam: str | None = None,
        pam_side: PamSide = None,
        circular: Circular = False,
        strand: Strand = "both",
    ) -> NDArray[np.int64]: ...
    def count(
        self,
        pattern: Patterns,
        *,
        mismatches: int | None = None,
        iupac: bool = False,
        pam: str | None = None,
        pam_side: PamSide = None,
        circular: Circular = False,
        strand: Strand = "both",
    ) -> int | NDArray[np.int64]:
        """Counts the sites of a pattern, or of each of many, which is faster than a loop."""
        patterns = listed(self._native, pattern)
        counts = self.find(
            patterns,
            count=True,
            mismatches=mismatches,
            iupac=iupac,
            pam=pam,
            pam_side=pam_side,
            circular=circular,
            strand=strand,
        )["count"]
        return int(counts[0]) if patterns.is_one else counts

    def find(
        self,
        pattern: Patterns,
        *,
        context: int | None = None,
        count: bool = False,
        by: Literal["source", "record"] | None = None,
        mismatches: int | None = None,
        iupac: bool = False,
        pam: str | None = None,
        pam_side: PamSide = None,
        circular: Circular = False,
        strand: Strand = "both",
        limit: int | None = None,
    ) -> Columns:
        """Lists the sites of one pattern or of many: `record start end pattern strand`.

        `mismatches` adds `score`, and `context` adds `before match after`. `circular` is `True` for
        every record, or names some. With `count` the rows are those of `sufflex find --count`.
        """
        patterns = listed(self._native, pattern)
        side = None if pam_side is None else arguments.one_of(["3", "5"], "pam_side", str(pam_side))
        options = {
            "count": bool(count),
            "by": by,
            "mismatches": arguments.optional(0, "mismatches", mismatches),
            "iupac": bool(iupac),
            "pam": pam,
            "pam_side": side,
            "context": arguments.optional(0, "context", context),
            "circles": arguments.circles(circular),
        }
        warnings = warnings_on(self._native, patterns, bool(iupac))
        most = arguments.optional(0, "limit", limit)
        found = columns(self._native.find(patterns.words, json.dumps(options), strand, most))
        arguments.warn(warnings)
        return patterns.restore(found)


def warnings_on(index: _native.Index, patterns: Listed, iupac: bool = False) -> list[str]:
    has_ambiguous = index.summary()[1] not in ("bytes", "tokens")
    first = index.first_ambiguous(patterns.words, iupac) if has_ambiguous else None
    if first is None:
        return []
    hint = " (iupac=True reads IUPAC codes)" if first[1] else ""
    return [
        f"a pattern with an ambiguous letter matches nothing: {patterns.given[first[0]]!r}{hint}"
    ]


def hits(index: _native.Index, words: list[bytes], strand: str, limit: int | None) -> Columns:
    """Lists the occurrences, with each pattern still a number."""
    return columns(index.find(words, "{}", strand, limit))


def counts_of(index: _native.Index, words: list[bytes], strand: str) -> NDArray[np.int64]:
    return columns(index.find(words, '{"count": true}', strand, None))["count"]
