"""Sharded work on a Dask cluster whose workers, and this process, see the same storage.

Each task is one step of the command line's own sharded run. It writes its own file whole or not at
all, so Dask may run it again when a worker dies, and the result is that of one machine.
"""

from __future__ import annotations

import os
from collections import Counter
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from sufflex import _arguments as arguments
from sufflex import _native, _tasks
from sufflex._arguments import Path, Reading, Sources, Strand
from sufflex._columns import Columns
from sufflex._dedup import Job, Keep
from sufflex._patterns import Listed, Patterns, listed
from sufflex._questions.find import counts_of, hits, warnings_on
from sufflex._questions.next import followers
from sufflex._reading import TEXT, Globs, reading_of

if TYPE_CHECKING:
    from distributed import Client

__all__ = ["build", "count", "dedup", "find", "next"]

# Consecutive files are cut by one task until they have this many bytes, or this share of all.
_LEAST_PART, _MOST_PARTS = 1 << 16, 4096
_AS_ONE = "the files differ in format or alphabet, or some are empty, so one task reads them all"


def build(
    client: Client,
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
) -> None:
    """Writes the folder that `sufflex index --shard-size` does, keeping its finished shards."""
    reading = reading_of(
        sources, format, alphabet, field, skip_invalid, separator, prefix_names, include, inputs
    )
    path, size = arguments.absolute(folder), arguments.at_least(1, "shard_size", shard_size)
    with _tasks.job(client) as tasks:
        tasks.output_folder(path)
        cut = partial(_native.index_cut, reading, strand, size, path)
        planned = _plan_in_parts(client, reading, strand, size, path)
        shards, warnings = planned or tasks.once("cut", cut)
        arguments.warn(warnings)
        tasks.phase("build", partial(_native.index_build, path), shards)
        tasks.once("finish", partial(_native.index_finish, path))


def _plan_in_parts(
    client: Client, reading: Reading, strand: str, shard_size: int, folder: str
) -> tuple[int, list[str]] | None:
    """Returns the number of shards and the warnings, unless one task must read all sources."""
    bounds = _parts(reading.sources)
    if (count := len(bounds) - 1) == 1:
        return None
    arguments.one_of(["both", "forward"], "strand", strand.lower())
    with _tasks.job(client) as tasks:
        work = tasks.work_folder(folder)
        warnings = tasks.phase("cut", partial(_native.index_cut_part, reading, work, bounds), count)
        combined = tasks.once("combine", partial(_native.index_combine, work, count, shard_size))
        if combined is None:
            arguments.warn([_AS_ONE])
            return None
        shards, renamed = combined
        tasks.phase("gather", partial(_native.index_gather, work), shards)
        plan = partial(_native.index_plan, reading, strand, work, shards, folder)
        return shards, list(chain(*warnings, renamed, tasks.once("plan", plan)))


def count(
    client: Client, folder: Path, patterns: Patterns, *, strand: Strand = "both"
) -> NDArray[np.int64]:
    """Counts each pattern in a folder of shards."""
    path = arguments.absolute(folder)
    step = partial(_count_in, path, _listed(path, patterns).words, strand)
    with _tasks.job(client) as tasks:
        return sum(tasks.phase("count", step, _native.shard_count(path)), np.zeros(1, np.int64))


def find(
    client: Client,
    folder: Path,
    patterns: Patterns,
    *,
    strand: Strand = "both",
    limit: int | None = None,
) -> Columns:
    """Gives the columns of `Index.find` for a folder of shards."""
    path = arguments.absolute(folder)
    asked = _listed(path, patterns)
    step = partial(_find_in, path, asked.words, strand, arguments.optional(0, "limit", limit))
    with _tasks.job(client) as tasks:
        parts = tasks.phase("find", step, _native.shard_count(path))
    columns = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    order = np.argsort(columns["pattern"], kind="stable")[:limit]
    return asked.restore({name: column[order] for name, column in columns.items()})


def next(
    client: Client,
    folder: Path,
    patterns: Patterns,
    *,
    top: int | None = None,
    backoff: bool = False,
    strand: Strand = "both",
    limit: int | None = None,
) -> Columns:
    """Gives the columns of `Index.next` for a folder of shards."""
    path, most = arguments.absolute(folder), arguments.optional(1, "top", top)
    asked = listed(_native.Index.open_shard(path, 0), patterns)
    step = partial(_next_in, path, asked.words, backoff, strand)
    with _tasks.job(client) as tasks:
        parts = tasks.phase("next", step, _native.shard_count(path))
    rows = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    return asked.restore(
        _added(rows, len(asked.words), most, arguments.optional(0, "limit", limit))
    )


def _added(rows: Columns, patterns: int, top: int | None, limit: int | None) -> Columns:
    """Adds up the shards' followers of each pattern's longest suffix, and puts them in order."""
    longest = np.zeros(patterns, np.int64)
    np.maximum.at(longest, rows["pattern"], rows["length"])
    is_kept = rows["length"] == longest[rows["pattern"]]
    symbols, numbers = np.unique(rows["symbol"][is_kept], return_inverse=True)
    keys, places = np.unique(rows["pattern"][is_kept] * len(symbols) + numbers, return_inverse=True)
    counts = np.zeros(len(keys), np.int64)
    np.add.at(counts, places, rows["count"][is_kept])
    pattern, symbol = np.divmod(keys, max(len(symbols), 1))
    order = np.lexsort((symbol, -counts, pattern))
    if top is not None:
        order = order[np.arange(len(order)) - np.searchsorted(pattern, pattern) < top]
    order = order[:limit]
    return {
        "pattern": pattern[order],
        "length": longest[pattern[order]],
        "symbol": symbols[symbol[order]],
        "count": counts[order],
    }


def _listed(folder: str, patterns: Patterns) -> Listed:
    first = _native.Index.open_shard(folder, 0)
    asked = listed(first, patterns)
    arguments.warn(warnings_on(first, asked))
    return asked


def dedup(
    client: Client,
    sources: Sources,
    output: Path | None = None,
    *,
    min_length: int,
    shard_size: int,
    keep: Keep = "first",
    output_dir: Path | None = None,
    against: Sources | None = None,
    against_field: str | None = None,
    against_format: str | None = None,
    drop_above: float | None = None,
    drop_empty: bool = False,
    annotate: str | None = None,
    format: str | None = None,
    alphabet: str | None = None,
    field: str = TEXT,
    skip_invalid: bool = False,
    separator: int | None = None,
    prefix_names: bool = False,
    include: Globs = (),
    inputs: Path | None = None,
    temp_dir: Path | None = None,
) -> dict[str, int]:
    """Writes what `sufflex.dedup` does, each file whole or not at all, and returns its counts.

    The working files go in a new folder under `temp_dir`, by default where the output goes.
    """
    reading = reading_of(
        sources, format, alphabet, field, skip_invalid, separator, prefix_names, include, inputs
    )
    job = Job.of(reading, locals())
    if job.output is None:
        raise ValueError("give output or output_dir")
    place = os.path.dirname(job.output) if output_dir is None else job.output
    with _tasks.job(client) as tasks:
        if output_dir is not None:
            tasks.output_folder(place)
        _native.dedup_check(job)
        work = tasks.work_folder(job.temp_dir or place)
        if job.temp_dir is not None and output_dir is None:
            tasks.share(place)
        bounds, shards, partitions = _cut(tasks, job, work, _parts(reading.sources))
        if against is None:
            phases = {"fingerprint": shards, "select": partitions, "gather": shards}
            for phase, steps in (phases | {"resolve": partitions}).items():
                tasks.phase(phase, partial(_native.dedup_step, work, phase), steps)
        write = partial(_native.dedup_write, job, work, bounds)
        if output_dir is None:
            counts = tasks.phase("rewrite", write, shards)
            counts.append(tasks.once("join", partial(_native.dedup_join, job, work)))
        else:
            counts = tasks.phase("write", write, len(bounds) - 1)
    total = sum(map(Counter, counts), Counter[str]())
    return {name: total[name] for name in sorted(counts[0])}


def _parts(sources: list[str | bytes]) -> list[int]:
    """Returns the first source of each part, and then their number. No part is only empty files."""
    sizes = [len(each) if isinstance(each, bytes) else os.path.getsize(each) for each in sources]
    least, bounds, size = max(_LEAST_PART, sum(sizes) // _MOST_PARTS), [0], 0
    for number, more in enumerate(sizes, 1):
        size += more
        if size >= least:
            bounds, size = [*bounds, number], 0
    return [*(bounds[:-1] or bounds), len(sources)]


def _cut(tasks: _tasks.Tasks, job: Job, work: str, bounds: list[int]) -> tuple[list[int], int, int]:
    """Returns the parts that were cut, and the numbers of shards and of partitions."""
    count = len(bounds) - 1
    warnings = tasks.phase("cut", partial(_native.dedup_cut, job, work, bounds), count)
    combined = tasks.once("combine", partial(_native.dedup_combine, job, work, count))
    if combined is None:
        arguments.warn([_AS_ONE])
        return _cut(tasks, job, work, [0, bounds[-1]])
    arguments.warn(warning for some in [*warnings, combined[2]] for warning in some)
    return bounds, combined[0], combined[1]


def _count_in(
    folder: str, words: list[bytes], strand: str, shard: int, task: _native.Task
) -> NDArray[np.int64]:
    return counts_of(_native.Index.open_shard(folder, shard, task), words, strand)


def _find_in(
    folder: str, words: list[bytes], strand: str, limit: int | None, shard: int, task: _native.Task
) -> Columns:
    return hits(_native.Index.open_shard(folder, shard, task), words, strand, limit)


def _next_in(
    folder: str, words: list[bytes], backoff: bool, strand: str, shard: int, task: _native.Task
) -> Columns:
    index = _native.Index.open_shard(folder, shard, task)
    return followers(index, words, None, backoff, strand, None)
