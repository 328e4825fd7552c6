import io
from collections import Counter

import numpy as np
import pandas as pd
import pytest

from sufflex import Index, Shards

ROWS = [[464, 3290, 0, 464, 3290, 7], [], [0, 464, 70000], [464, 3290, 7]]


def test_counts_and_followers_of_tokens():
    index = Index.from_tokens(ROWS)
    assert index.count([464, 3290]) == index.count("464,3290") == 3
    assert index.count([[464], np.array([0, 464]), (2**40,)]).tolist() == [4, 2, 0]
    assert index.count(np.array([[3290, 7], [7, 0]])).tolist() == [2, 0]
    assert index.count([[np.uint16(464), 3290], [464, 2**70]]).tolist() == [3, 0]
    for bad in [[[464, -1]], [[464], []], [[464, 0.5]]]:
        with pytest.raises((ValueError, TypeError)):
            index.count(bad)
    assert index.find([70000])["record"].tolist() == ["3"]
    after = index.next([464])
    assert dict(zip(after["symbol"], after["count"], strict=True)) == Counter({3290: 3, 70000: 1})
    backed = index.next([[9, 464, 3290], [7]], backoff=True, top=1)
    assert pd.DataFrame(backed).values.tolist() == [[[9, 464, 3290], 2, 7, 2], [[7], 0, 464, 4]]
    assert index.extract([("3", 1, 3)])["text"].tolist() == [(464, 70000)]
    assert index.frequent(2, min_count=3)["word"].tolist() == [(464, 3290)]


def test_every_form_of_tokens_gives_the_same_records():
    pa = pytest.importorskip("pyarrow")

    def records(tokens, **options):
        return [list(text) for text in Index.from_tokens(tokens, **options).extract()["text"]]

    assert records(iter(ROWS)) == records(map(np.array, ROWS)) == ROWS
    assert records(pa.chunked_array([ROWS[:1], [None, *ROWS[2:]]])) == ROWS
    assert records(pa.array(ROWS)[2:]) == ROWS[2:]
    assert records(np.array([[1, 2], [3, 4]])) == [[1, 2], [3, 4]]
    assert records([1, 2]) == records(np.array([1, 2])) == records(pa.array([1, 2])) == [[1, 2]]
    assert records([[1, 9, 9, 2, 9], [], [3]], separator=9) == [[1], [], [2], [], [3]]
    for bad, cause in [([[1], [2, -1]], "record 2, token 2: -1"), ([0.5], "record 1, token 1")]:
        with pytest.raises(ValueError, match=cause):
            Index.from_tokens(bad)


def test_texts_in_memory():
    pa = pytest.importorskip("pyarrow")
    texts = ["bänana", None, "nab"]
    for form in [texts, iter(texts), np.array(texts), pa.array(texts), pa.chunked_array([texts])]:
        assert Index.from_texts(form).find("na")["record"].tolist() == ["1", "1", "3"]
    genome = Index.from_texts(["gattaca"], names=["g"], alphabet="dna")
    assert genome.find("TGT")["strand"].tolist() == ["-"] and genome.names() == ["g"]
    with pytest.raises(ValueError, match="2 names for 1 records"):
        Index.from_texts(["a"], names=["a", "b"])


def test_next_and_extract_are_the_rows_of_the_commands(cli, genome, tmp_path):
    shards = Shards.build(genome, tmp_path / "g", shard_size=300)
    for subject in [Index.build(genome), shards]:
        for command, found in [
            ("next g.fa -p CAG NNA --backoff", subject.next(["CAG", "NNA"], backoff=True)),
            ("extract g.fa --region r9:3-40 --region r2", subject.extract(["r9:3-40", "r2"])),
        ]:
            expected = pd.read_csv(io.BytesIO(cli(f"{command} --header")), sep="\t")
            pd.testing.assert_frame_equal(pd.DataFrame(found), expected, check_dtype=False)
