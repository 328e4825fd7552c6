"""Removing repeated passages from files."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal

from sufflex import _arguments as arguments
from sufflex import _native
from sufflex._arguments import Path, Reading, Sources
from sufflex._questions.base import columns
from sufflex._reading import TEXT, Globs, reading_of

Keep = Literal["first", "none"]


@dataclass(frozen=True)
class Job:
    """The checked arguments of a deduplication, as the native module takes them."""

    reading: Reading
    against: Reading | None
    against_field: str | None
    against_format: str | None
    min_length: int
    keeps_first: bool
    drop_above: float | None
    drop_empty: bool
    annotate: str | None
    shard_size: int | None
    temp_dir: str | None
    output: str | None
    below: list[str] | None

    @classmethod
    def of(cls, reading: Reading, given: dict[str, Any]) -> Job:
        """Takes the other arguments of `dedup` by name."""

        def path(name: str) -> str | None:
            return None if given[name] is None else arguments.absolute(given[name])

        if given["output"] is not None and given["output_dir"] is not None:
            raise ValueError("give output or output_dir, not both")
        if (output := path("output")) is not None:
            reading.protect(output)
        against = None if given["against"] is None else reading_of(given["against"])
        if against is not None and not against.sources:
            raise ValueError("against names no file")
        return cls(
            reading=reading,
            against=against,
            against_field=given["against_field"],
            against_format=given["against_format"],
            min_length=arguments.at_least(1, "min_length", given["min_length"]),
            keeps_first=arguments.one_of(["first", "none"], "keep", given["keep"]) == "first",
            drop_above=given["drop_above"],
            drop_empty=given["drop_empty"],
            annotate=given["annotate"],
            shard_size=arguments.optional(1, "shard_size", given["shard_size"]),
            temp_dir=path("temp_dir"),
            output=output or path("output_dir"),
            below=None if given["output_dir"] is None else list(reading.folders),
        )


def dedup(
    sources: Sources,
    output: Path | None = None,
    *,
    min_length: int,
    keep: Keep = "first",
    output_dir: Path | None = None,
    ranges: bool = False,
    against: Sources | None = None,
    against_field: str | None = None,
    against_format: str | None = None,
    drop_above: float | None = None,
    drop_empty: bool = False,
    annotate: str | None = None,
    shard_size: int | None = None,
    temp_dir: Path | None = None,
    format: str | None = None,
    alphabet: str | None = None,
    field: str = TEXT,
    skip_invalid: bool = False,
    separator: int | None = None,
    prefix_names: bool = False,
    include: Globs = (),
    inputs: Path | None = None,
    threads: int | None = None,
) -> dict[str, Any]:
    """Writes the records again, less every passage that already occurred, as `sufflex dedup` does.

    Returns the counts `records letters cuts cut_records cut_letters dropped_records
    dropped_letters`, where letters are bytes or tokens. With `ranges` it writes nothing, and
    returns the cuts as the columns `record start end`.
    """
    reading = reading_of(
        sources, format, alphabet, field, skip_invalid, separator, prefix_names, include, inputs
    )
    job, runner = Job.of(reading, locals()), arguments.thread_count(threads)
    if ranges:
        if job.output is not None:
            raise ValueError("with ranges the cuts are returned, and no file is written")
        return columns(_native.dedup_ranges(job, runner))
    counts, warnings = _native.dedup(job, runner)
    arguments.warn(warnings)
    return dict(sorted(counts.items()))
