"""An index that is cut into files, for more text than fits in memory."""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import partial

from sufflex import _arguments as arguments
from sufflex import _native
from sufflex._arguments import Path, Sources, Strand
from sufflex._questions.compare import Compare
from sufflex._questions.find import Find
from sufflex._questions.next import Next
from sufflex._reading import TEXT, Globs, reading_of


class Shards(Next, Compare, Find):
    """A folder of shards, searched on this machine. Make one with `build` or `open`."""

    def __init__(self, native: _native.Index) -> None:
        if not isinstance(native, _native.Index):
            raise TypeError("make shards with Shards.build or Shards.open")
        self._native = native
        self._opened: tuple[str, int | None]

    @classmethod
    def open(cls, folder: Path, *, threads: int | None = None) -> Shards:
        """Reads the folder's manifest. Each shard is mapped when it is searched."""
        if os.path.isfile(folder):
            raise NotADirectoryError(f"{os.fspath(folder)} is a file: Index.open reads an index")
        shards = cls(_native.Index.open(os.fspath(folder), arguments.thread_count(threads)))
        shards._opened = os.path.realpath(folder), threads
        return shards

    @classmethod
    def build(
        cls,
        sources: Sources,
        folder: Path,
        *,
        shard_size: int,
        format: str | None = None,
        alphabet: str | None = None,
        field: str = TEXT,
        skip_invalid: bool = False,
        separator: int | None = None,
        prefix_names: bool = False,
        include: Globs = (),
        inputs: Path | None = None,
        strand: Strand = "both",
        threads: int | None = None,
    ) -> Shards:
        """Writes the folder that `sufflex index --shard-size` does, keeping its finished shards."""
        reading = reading_of(
            sources, format, alphabet, field, skip_invalid, separator, prefix_names, include, inputs
        )
        path, size = os.fspath(folder), arguments.at_least(1, "shard_size", shard_size)
        count, warnings = _native.index_cut(reading, strand, size, path, 1)
        arguments.warn(warnings)
        for shard in range(count):
            _native.index_build(path, shard, arguments.thread_count(threads))
        _native.index_finish(path, 1)
        return cls.open(folder, threads=threads)

    def check(self) -> None:
        """Reads every shard, and raises `ValueError` if one is damaged."""
        self._native.check()

    def __reduce__(self) -> tuple[Callable[[], Shards], tuple[()]]:
        return partial(type(self).open, self._opened[0], threads=self._opened[1]), ()

    def __repr__(self) -> str:
        format, alphabet, records, letters, _ = self._native.summary()
        return f"<sufflex.Shards: {format}, {alphabet}, {records} records, {letters} letters>"
