"""Answers as columns that `pandas.DataFrame` takes as they are."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from sufflex import _native

Columns: TypeAlias = dict[str, NDArray[Any]]
"""Arrays of one length, by name: numbers, or objects for names, words and strands."""


def objects(items: Sequence[object]) -> NDArray[np.object_]:
    array = np.empty(len(items), dtype=object)
    array[:] = items
    return array


def named(index: _native.Index, names: str, table: _native.Table) -> Columns:
    """Gives the columns their `names`, and spells out records, strands and words."""
    numbers, letters = table
    titles = names.split()
    columns: Columns = dict(zip([name for name in titles if name != "word"], numbers, strict=True))
    for name in columns.keys() & {"record", "record1", "record2"}:
        records, places = np.unique(columns[name], return_inverse=True)
        columns[name] = objects(index.names(records.tolist()))[places]
    for name in columns.keys() & {"strand", "strand2"}:
        columns[name] = objects(["+", "-"])[columns[name]]
    if "word" in titles:
        spelt = letters if index.summary()[1] == "bytes" else letters.decode("latin-1")
        ends = [0, *np.cumsum(columns["length"]).tolist()]
        columns["word"] = objects([spelt[start:end] for start, end in pairwise(ends)])
    return {name: columns[name] for name in titles}
