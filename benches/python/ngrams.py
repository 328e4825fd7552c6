"""The GPT-2 ids of `english` in sufflex, tokengrams and infini-gram, each on one thread."""

from functools import cached_property
from pathlib import Path

import numpy as np
from infini_gram.engine import InfiniGramEngine
from tokengrams import MemmapIndex
from tokenizers import Tokenizer

import sufflex

END, QUERIES, LENGTH = 50256, 100_000, 5


class Ngrams:
    def __init__(self, text: Path, scratch: Path) -> None:
        self.file, self.scratch = scratch / "english.u16", scratch
        if not self.file.exists():
            lines = text.read_bytes().decode(errors="replace").splitlines(keepends=True)
            tokenizer = Tokenizer.from_pretrained("openai-community/gpt2")
            pages = ("".join(lines[at : at + 100]) for at in range(0, len(lines), 100))
            ids = [np.array([*tokenizer.encode(page).ids, END], np.uint16) for page in pages]
            np.concatenate(ids).tofile(self.file)
        self.ids = np.fromfile(self.file, np.uint16)
        # Distinct ones, or a run of spaces, which most tokens follow, would be a tenth of them.
        starts = np.random.default_rng(1).integers(len(self.ids) - LENGTH, size=3 * QUERIES)
        drawn = map(tuple, self.ids[starts[:, None] + np.arange(LENGTH)].tolist())
        self.queries = [list(query) for query in dict.fromkeys(drawn) if END not in query][:QUERIES]
        assert len(self.queries) == QUERIES

    def index(self, who: str) -> None:
        if who == "sufflex":
            index = sufflex.Index.build(self.file, format="u16", separator=END, threads=1)
            index.save(self.scratch / "english.sfx")
        else:
            MemmapIndex.build(str(self.file), str(self.scratch / "english.idx"), vocab=END + 1)

    @cached_property
    def ours(self) -> sufflex.Index:
        if not (self.scratch / "english.sfx").exists():
            self.index("sufflex")
        return sufflex.Index.open(self.scratch / "english.sfx", threads=1)

    @cached_property
    def tokengrams(self) -> MemmapIndex:
        if not (self.scratch / "english.idx").exists():
            self.index("tokengrams")
        return MemmapIndex(str(self.file), str(self.scratch / "english.idx"), vocab=END + 1)

    @cached_property
    def infinigram(self) -> InfiniGramEngine:
        """Its own indexer takes only text, so its files are laid out here."""
        folder = self.scratch / "infini-gram"
        folder.mkdir(exist_ok=True)
        ids = np.roll(np.where(self.ids == END, 0xFFFF, self.ids).astype("<u2"), 1)
        ids.tofile(folder / "tokenized.0")
        (2 * np.flatnonzero(ids == 0xFFFF)).astype("<u8").tofile(folder / "offset.0")
        (2 * sufflex.suffix_array(ids.byteswap())).astype("<u4").tofile(folder / "table.0")
        return InfiniGramEngine(
            str(folder), END, ds_prefetch_depth=0, sa_prefetch_depth=0, od_prefetch_depth=0
        )

    def count(self, who: str, queries: list[list[int]]) -> list[int]:
        if who == "sufflex":
            return self.ours.count(queries).tolist()
        if who == "tokengrams":
            return list(map(self.tokengrams.count, queries))
        return [self.infinigram.count(query)["count"] for query in queries]

    def next(self, who: str, queries: list[list[int]]) -> None:
        if who == "sufflex":
            self.ours.next(queries)
            return
        ask = self.tokengrams.count_next if who == "tokengrams" else self.infinigram.ntd
        for query in queries:
            ask(query)

    def check(self) -> None:
        """Opens all three, and makes sure that they agree."""
        counts = [self.count(who, self.queries) for who in ("sufflex", "tokengrams", "infini-gram")]
        assert counts[0] == counts[1] == counts[2]
        for query in self.queries[:100]:
            ours, theirs = self.ours.next(query), np.array(self.tokengrams.count_next(query)[:END])
            assert (theirs[ours["symbol"]] == ours["count"]).all()
            assert theirs.sum() == ours["count"].sum()
