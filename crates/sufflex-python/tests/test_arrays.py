import itertools
import os
import signal
import threading
import time
import tracemalloc

import numpy as np
import pytest

import sufflex

WORDS = [bytes(word) for size in range(9) for word in itertools.product(b"\0a", repeat=size)]


@pytest.mark.parametrize("dtype", ["u1", "u2", "u4", ">u2"])
def test_arrays_of_all_short_words(dtype):
    for word in WORDS:
        data = (np.frombuffer(word, "u1").astype("u4") * (np.iinfo(dtype).max // 97)).astype(dtype)
        expected = sorted(range(len(word)), key=lambda start: word[start:])
        sa = sufflex.suffix_array(data)
        assert sa.dtype == np.uint32 and sa.tolist() == expected
        shared = [os.path.commonprefix([word[a:], word[b:]]) for a, b in itertools.pairwise(sa)]
        assert sufflex.lcp_array(data, sa).tolist() == [0, *map(len, shared)][: len(word)]


def test_every_kind_of_buffer():
    strided = np.frombuffer(b"b-a-n-a-n-a-", "u1")[::2]
    for data in [b"banana", bytearray(b"banana"), memoryview(b"banana"), strided]:
        sa = sufflex.suffix_array(data)
        assert sa.tolist() == [5, 3, 1, 0, 4, 2]
        for dtype in ["i1", "i4", "i8", "u8"]:
            assert sufflex.lcp_array(data, sa.astype(dtype)).tolist() == [0, 1, 3, 0, 0, 2]


def test_bad_input_raises():
    for data in ["banana", [1, 2], np.zeros(3), np.zeros(3, "i4"), np.zeros(3, "u8")]:
        with pytest.raises(TypeError):
            sufflex.suffix_array(data)
    with pytest.raises(ValueError, match="one dimension"):
        sufflex.suffix_array(np.zeros((2, 2), "u1"))
    with pytest.raises(ValueError, match="threads"):
        sufflex.suffix_array(b"a", threads=0)
    for sa, cause in [([0], "entries"), ([0, 1, 2], "order"), ([2, -1, 0], "outside")]:
        with pytest.raises(ValueError, match=cause):
            sufflex.lcp_array(b"aaa", np.array(sa))


def test_nothing_is_copied():
    data = np.random.default_rng(1).integers(0, 4, 1_000_000, dtype="u2")
    tracemalloc.start()
    sa = sufflex.suffix_array(data)
    lcp = sufflex.lcp_array(data, sa)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 100_000 and not sa.flags.owndata and not lcp.flags.owndata


def test_other_threads_run_and_can_interrupt():
    """The second thread can send the signal only if the GIL is released."""
    data = np.random.default_rng(1).integers(0, 200, 60_000_000, dtype="u1")
    results = []

    def interrupt():
        time.sleep(0.1)
        os.kill(os.getpid(), signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        threading.Thread(target=interrupt).start()
        results.append(sufflex.suffix_array(data, threads=1))
        time.sleep(5)
    assert not results


def test_quasiperiods():
    def covers(word, factor, before, after):
        starts = range(
            -len(factor) + 1 if before else 0, len(word) - (0 if after else len(factor) - 1)
        )
        spans = [range(max(at, 0), min(at + len(factor), len(word))) for at in starts]
        fits = zip(starts, spans, strict=True)
        touched = {
            i for at, span in fits if all(word[i] == factor[i - at] for i in span) for i in span
        }
        return len(touched) == len(word)

    for word in WORDS[1:]:
        factors = {word[a:b] for a, b in itertools.combinations(range(len(word) + 1), 2)}

        def lengths(before, after, word=word, factors=factors):
            return sorted(len(factor) for factor in factors if covers(word, factor, before, after))

        assert sufflex.all_covers(word) == lengths(False, False)
        assert sufflex.shortest_cover(word) == lengths(False, False)[0]
        assert sufflex.shortest_left_seed(word) == lengths(False, True)[0]
        assert sufflex.shortest_right_seed(word) == lengths(True, False)[0]
        assert sufflex.shortest_seed(word) == lengths(True, True)[0]
        assert covers(word, word[slice(*sufflex.shortest_seed_span(word))], True, True)
        seeds = sufflex.all_seeds(word)
        assert sum(seeds["max_length"] - seeds["min_length"] + 1) == len(lengths(True, True))
    assert (sufflex.period(b"abaababa"), sufflex.shortest_seed(b"")) == (5, 0)
