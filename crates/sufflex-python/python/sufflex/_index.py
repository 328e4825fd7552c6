"""Records with their suffix arrays, and the questions that they answer."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Literal, overload

import numpy as np
from numpy.typing import NDArray

from sufflex import _arguments as arguments
from sufflex import _native
from sufflex._arguments import Path, Pattern, Reading, Regions, Sources, Strand
from sufflex._columns import Columns, named, objects

_SITE = "record start end"
_REPEATS = {
    "pairs": "record1 start1 end1 record2 start2 end2 length strand2",
    "maximal": f"{_SITE} family strand",
    "supermaximal": f"{_SITE} family strand",
    "regions": _SITE,
    "tandem": f"{_SITE} period",
}
_UNIQUE = {
    "minimal": _SITE,
    "shortest": _SITE,
    "lengths": f"{_SITE} length",
    "mappability": f"{_SITE} mappability",
}
_WINDOW = {
    "repeat": f"{_SITE} length first second",
    "lcp": f"{_SITE} length first second",
    "absent": f"{_SITE} length word",
}


class Index:
    """A collection of records. Make one with `build` or `open`.

    Arrays are built on first use and kept. Each question gives the rows of the command of its name,
    as columns. For DNA, `strand="both"` takes in the reverse complements. A `limit` stops early.
    """

    def __init__(self, native: _native.Index, reading: Reading | None = None) -> None:
        if not isinstance(native, _native.Index):
            raise TypeError("make an index with Index.build or Index.open")
        self._native = native
        self._reading = reading

    @classmethod
    def build(
        cls,
        sources: Sources,
        *,
        format: str | None = None,
        alphabet: str | None = None,
        field: str = "text",
        skip_invalid: bool = False,
        threads: int | None = None,
    ) -> Index:
        """Reads one source or several: a path is a file, and `bytes` are one record."""
        reading = Reading(arguments.source_list(sources), format, alphabet, field, skip_invalid)
        native, warnings = _native.Index.build(reading, arguments.thread_count(threads))
        arguments.warn(warnings)
        return cls(native, reading)

    @classmethod
    def open(cls, path: Path, *, threads: int | None = None) -> Index:
        """Maps a saved index. The file must not be changed in place while it is open."""
        if os.path.isdir(path):
            raise IsADirectoryError(f"{os.fspath(path)} is a folder: sufflex.cluster reads shards")
        return cls(_native.Index.open(os.fspath(path), arguments.thread_count(threads)))

    def save(self, path: Path, *, strand: Strand = "both") -> None:
        """Writes the file that `sufflex index` does, whole or not at all."""
        if self._reading is not None:
            self._reading.protect(os.fspath(path))
        self._native.save(os.fspath(path), strand)

    def check(self) -> None:
        """Reads all of a saved index, and raises `ValueError` if it is damaged."""
        self._native.check()

    def __repr__(self) -> str:
        format, alphabet, records, letters, _ = self._native.summary()
        return f"<sufflex.Index: {format}, {alphabet}, {records} records, {letters} letters>"

    def names(self) -> list[str]:
        """Lists the names of the records, in order."""
        return self._native.names(range(self._native.summary()[2]))

    def stats(self) -> dict[str, str | int | float | None]:
        """Returns the headline figures of the records as written."""
        keys = ["format", "alphabet", "records", "symbols", "ambiguous"]
        return {**dict(zip(keys, self._native.summary(), strict=True)), **self._native.stats()}

    # A `str` is also an iterable of `str`, but the first form wins.
    @overload
    def count(self, pattern: Pattern, *, strand: Strand = "both") -> int: ...  # type: ignore[overload-overlap]
    @overload
    def count(
        self, pattern: Iterable[Pattern], *, strand: Strand = "both"
    ) -> NDArray[np.int64]: ...
    def count(
        self, pattern: Pattern | Iterable[Pattern], *, strand: Strand = "both"
    ) -> int | NDArray[np.int64]:
        """Counts the occurrences of a pattern, or of each of many, which is faster than a loop."""
        words, warnings = prepare(self._native, arguments.pattern_list(pattern))
        arguments.warn(warnings)
        counts = self._native.count(words, strand)[0][0]
        return int(counts[0]) if isinstance(pattern, str | bytes) else counts

    def find(
        self,
        pattern: Pattern | Iterable[Pattern],
        *,
        strand: Strand = "both",
        limit: int | None = None,
    ) -> Columns:
        """Lists the occurrences of one pattern or of many: `record start end pattern strand`."""
        patterns = arguments.pattern_list(pattern)
        words, warnings = prepare(self._native, patterns)
        arguments.warn(warnings)
        columns = hits(self._native, words, strand, arguments.optional(0, "limit", limit))
        return columns | {"pattern": objects(patterns)[columns["pattern"]]}

    def repeats(
        self,
        min_length: int | None = None,
        *,
        kind: Literal["pairs", "maximal", "supermaximal", "regions", "tandem"] = "pairs",
        strand: Strand = "both",
        limit: int | None = None,
    ) -> Columns:
        """Lists the repeats of `min_length` or more: by default, those unlikely to be chance."""
        names = _REPEATS[arguments.one_of(_REPEATS, "kind", kind)]
        least = arguments.optional(1, "min_length", min_length)
        table = self._native.repeats(kind, least, strand, arguments.optional(0, "limit", limit))
        columns = named(self._native, names, table)
        if kind == "tandem":
            columns["copies"] = (columns["end"] - columns["start"]) / columns["period"]
        return columns

    def unique(
        self,
        *,
        kind: Literal["minimal", "shortest", "lengths", "mappability"] = "minimal",
        k: int | None = None,
        strand: Strand = "both",
        limit: int | None = None,
    ) -> Columns:
        """Lists unique substrings, or a track of their lengths or of the mappability of k-mers."""
        names = _UNIQUE[arguments.one_of(_UNIQUE, "kind", kind)]
        if (kind == "mappability") != (k is not None):
            raise ValueError("k goes with kind='mappability', and only with that")
        length = arguments.optional(1, "k", k) or 0
        table = self._native.unique(kind, length, strand, arguments.optional(0, "limit", limit))
        columns = named(self._native, names, table)
        if kind == "mappability":
            columns[kind] = 1 / columns[kind]
        return columns

    def absent(
        self,
        *,
        min_length: int = 1,
        max_length: int | None = None,
        shortest: bool = False,
        count: bool = False,
        letters: Pattern | None = None,
        strand: Strand = "both",
        limit: int | None = None,
    ) -> Columns:
        """Lists the minimal absent words as `word length`, or with `count` as `length count`."""
        least = arguments.at_least(1, "min_length", min_length)
        most = arguments.optional(least, "max_length", max_length)
        words = least, most, shortest, None if letters is None else arguments.encoded(letters)
        table = self._native.absent(words, count, strand, arguments.optional(0, "limit", limit))
        return named(self._native, "length count" if count else "word length", table)

    def window(
        self,
        measure: Literal["repeat", "lcp", "absent"] = "repeat",
        *,
        regions: Regions | None = None,
        size: int | None = None,
        step: int | None = None,
        min_length: int = 0,
        letters: Pattern | None = None,
    ) -> Columns:
        """Measures each window of the records as written. A missing start is -1.

        `regions` is the path of a BED file, or a list of `(name, start, end)` and of 1-based
        `"NAME:FROM-TO"`. With neither that nor `size`, each record is one window.
        """
        names = _WINDOW[arguments.one_of(_WINDOW, "measure", measure)]
        if letters is not None and measure != "absent":
            raise ValueError("letters goes only with the measure 'absent'")
        table = self._native.window(
            measure,
            arguments.window_choice(regions, size, step),
            arguments.at_least(0, "min_length", min_length),
            None if letters is None else arguments.encoded(letters),
        )
        return named(self._native, names, table)

    def quasi(
        self, *, regions: Regions | None = None, size: int | None = None, step: int | None = None
    ) -> Columns:
        """Gives the period, and the shortest cover and seeds, of each window as in `window`."""
        table = self._native.quasi(arguments.window_choice(regions, size, step))
        names = f"{_SITE} period border cover left_seed right_seed seed seed_start"
        return named(self._native, names, table)


def prepare(index: _native.Index, patterns: list[Pattern]) -> tuple[list[bytes], list[str]]:
    """Encodes the patterns, and returns the warnings on them too."""
    words = [arguments.encoded(pattern) for pattern in patterns]
    first = index.first_ambiguous(words)
    if first is None:
        return words, []
    return words, [f"a pattern with an ambiguous letter matches nothing: {patterns[first]!r}"]


def hits(index: _native.Index, words: list[bytes], strand: str, limit: int | None) -> Columns:
    """Lists the occurrences, with each pattern still a number."""
    return named(index, f"{_SITE} pattern strand", index.find(words, strand, limit))
