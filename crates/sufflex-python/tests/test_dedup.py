import gzip
import json
import os
import shutil
from collections.abc import Callable
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import sufflex

Cli = Callable[[str], bytes]


@pytest.fixture
def pages(tmp_path: Path) -> Path:
    (tmp_path / "in/a").mkdir(parents=True)
    (tmp_path / "in/a/x.jsonl.gz").write_bytes(gzip.compress(b'{"id":"a","text":"1:red fox;"}\n'))
    (tmp_path / "in/y.jsonl").write_text('{"id":"b","text":"2=red fox!"}\n{"text":"red fox"}\n')
    return tmp_path / "in"


def files(pages: Path) -> list[Path]:
    return [pages / "a/x.jsonl.gz", pages / "y.jsonl"]


def test_the_output_is_that_of_the_command(cli: Cli, pages: Path, tmp_path: Path) -> None:
    output = tmp_path / "out.jsonl.gz"
    counts = sufflex.dedup(files(pages), output, min_length=7, drop_empty=True, shard_size=5)
    assert gzip.decompress(output.read_bytes()) == cli("dedup in -l 7 --drop-empty")
    assert (counts["records"], counts["cut_letters"], counts["dropped_records"]) == (3, 7, 1)
    cuts = sufflex.dedup(files(pages), min_length=7, keep="none", ranges=True)
    assert list(zip(*cuts.values(), strict=True)) == [("a", 2, 9), ("b", 2, 9), ("3", 0, 7)]


def test_a_test_set_is_annotated_file_by_file(pages: Path, tmp_path: Path) -> None:
    out = tmp_path / "out"
    sufflex.dedup(files(pages), output_dir=out, min_length=4, against=b"a fox!", annotate="seen")
    lines = (out / "y.jsonl").read_text().splitlines()
    assert [json.loads(line)["seen"] for line in lines] == [[[5, 10]], [[3, 7]]]
    assert json.loads(gzip.decompress((out / "x.jsonl.gz").read_bytes()))["seen"] == [[5, 9]]


def test_folders_keep_their_shape(pages: Path, tmp_path: Path) -> None:
    sufflex.dedup(pages, output_dir=tmp_path / "out", min_length=7, against=pages / "a")
    assert gzip.decompress((tmp_path / "out/a/x.jsonl.gz").read_bytes()).endswith(b'""}\n')
    assert (tmp_path / "out/y.jsonl").read_text().startswith('{"id":"b","text":"2=!"}')


def test_faults_name_their_cause(pages: Path, tmp_path: Path) -> None:
    with pytest.raises(ValueError, match="overwrite"):
        sufflex.dedup(files(pages), pages / "y.jsonl", min_length=7)
    with pytest.raises(ValueError, match="output or output_dir"):
        sufflex.dedup(files(pages), min_length=7)
    with pytest.raises(FileNotFoundError) as caught:
        sufflex.dedup(files(pages), tmp_path / "no/out", min_length=7)
    assert caught.value.filename == str(tmp_path / "no/out")


@pytest.mark.skipif(os.name != "posix", reason="only there can a mapped file be overwritten")
def test_an_index_that_changes_raises(tmp_path: Path) -> None:
    path, other = tmp_path / "a.sfx", tmp_path / "b.sfx"
    sufflex.Index.build(b"banana" * 50_000).save(path)
    sufflex.Index.build(b"other").save(other)
    index = sufflex.Index.open(path)
    assert index.count("ana") == 100_000
    shutil.copyfile(other, path)
    for ask in [lambda: index.count("ana"), index.stats, index.names, lambda: index.save(other)]:
        with pytest.raises(OSError, match="the file changed"):
            ask()
    assert sufflex.Index.open(path).count("other") == 1


@pytest.mark.parametrize("shard_size", [None, 1])
def test_parquet_keeps_its_columns_across_shards(tmp_path: Path, shard_size: int | None) -> None:
    table = pa.table({"n": [1, 2, 3, 4], "text": ["1:red fox;", None, "red fox", "2=red fox!"]})
    source, out = tmp_path / "in.parquet", tmp_path / "out"
    pq.write_table(table, source, row_group_size=3)
    sufflex.dedup(source, output_dir=out, min_length=7, drop_empty=True, shard_size=shard_size)
    kept = pq.read_table(out / "in.parquet")
    assert kept.schema == table.schema
    assert kept.to_pydict() == {"n": [1, 2, 4], "text": ["1:red fox;", None, "2=!"]}


def test_lists_of_a_fixed_size_are_dropped_but_not_cut(tmp_path: Path) -> None:
    rows, source, output = [[1, 2, 3, 4], [9, 1, 2, 3]], tmp_path / "in", tmp_path / "out"
    fixed = pa.array(rows, pa.list_(pa.int32(), 4))
    pq.write_table(pa.table({"meta": [{"a": 1, "b": 2}] * 2, "text": fixed, "free": rows}), source)
    with pytest.raises(OSError, match="fixed size"):
        sufflex.dedup(source, output, min_length=3)
    assert not output.exists()
    sufflex.dedup(source, output, min_length=3, drop_above=0)
    assert pq.read_table(output)["text"].to_pylist() == rows[:1]
    sufflex.dedup(source, output, min_length=3, field="free")
    assert pq.read_table(output)["free"].to_pylist() == [rows[0], [9]]
