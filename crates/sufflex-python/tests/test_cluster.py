import json
import os
import random
import signal

import pandas as pd
import pytest
from distributed import Client, LocalCluster, WorkerPlugin

from sufflex import Index, cluster


@pytest.fixture(scope="module")
def client():
    workers = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        worker_dashboard_address="127.0.0.1:0",
    )
    with workers, Client(workers) as client:
        yield client


@pytest.fixture
def corpus(tmp_path):
    rng = random.Random(2)
    passages = ["".join(rng.choices("abcд \n", k=rng.randrange(10, 90))) for _ in range(400)]
    documents = [{"n": n, "text": "".join(rng.choices(passages, k=4))} for n in range(300)]
    path = tmp_path / "c.jsonl"
    path.write_text("".join(json.dumps(document) + "\n" for document in documents))
    return path


def files(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_shards_are_those_of_one_machine(client, cli, genome, tmp_path):
    cluster.build(client, genome, tmp_path / "many", shard_size=300)
    cli("index g.fa --shard-size 300 -o one")
    assert files(tmp_path / "many") == files(tmp_path / "one") and len(files(tmp_path / "one")) > 4
    index, patterns = Index.build(genome), ["CAG", "A", "GGGGGGGGG", b"ttg"]
    for strand in ["both", "forward"]:
        counts = cluster.count(client, tmp_path / "many", patterns, strand=strand)
        assert counts.tolist() == index.count(patterns, strand=strand).tolist()
        for limit in [None, 90]:
            found = cluster.find(client, tmp_path / "many", patterns, strand=strand, limit=limit)
            expected = index.find(patterns, strand=strand, limit=limit)
            pd.testing.assert_frame_equal(pd.DataFrame(found), pd.DataFrame(expected))


@pytest.mark.parametrize("keep", ["first", "none"])
def test_dedup_is_that_of_one_machine(client, cli, corpus, tmp_path, keep):
    output = tmp_path / "out.jsonl"
    cluster.dedup(client, corpus, output, min_length=20, shard_size=8000, keep=keep)
    assert output.read_bytes() == cli(f"dedup c.jsonl --min-length 20 --keep {keep}")
    assert output.stat().st_size < corpus.stat().st_size
    assert sorted(os.listdir(tmp_path)) == ["c.jsonl", "out.jsonl"]


def test_failures_name_their_cause_and_leave_nothing(client, corpus, genome, tmp_path):
    with corpus.open("a") as file:
        file.write("not JSON\n")
    with pytest.raises(ValueError, match="c.jsonl, line 301"):
        cluster.dedup(client, corpus, tmp_path / "out", min_length=20, shard_size=8000)
    with pytest.raises(ValueError, match="overwrite"):
        cluster.dedup(client, corpus, corpus, min_length=20, shard_size=8000)
    assert sorted(os.listdir(tmp_path)) == ["c.jsonl", "g.fa"]
    cluster.build(client, genome, tmp_path / "shards", shard_size=300)
    lost = sorted((tmp_path / "shards").glob("*.sfx"))[2]
    lost.unlink()
    with pytest.raises(FileNotFoundError, match=lost.name):
        cluster.count(client, tmp_path / "shards", "A")


def test_killed_workers_change_nothing(client, cli, corpus, tmp_path):
    marks, phases = tmp_path / "killed", ["cut", "resolve", "join", "build", "finish"]
    marks.mkdir()

    class KillOnceInEachPhase(WorkerPlugin):
        """Kills its worker when a step has done its work, but before the scheduler hears of it."""

        def transition(self, key, start, finish, **_):
            for phase in phases:
                if (
                    finish == "memory"
                    and f"sufflex-{phase}" in key
                    and not (marks / phase).exists()
                ):
                    (marks / phase).touch()
                    os.kill(os.getpid(), signal.SIGKILL)

    client.register_plugin(KillOnceInEachPhase(), name="kill")
    try:
        cluster.dedup(client, corpus, tmp_path / "out", min_length=20, shard_size=8000)
        cluster.build(client, corpus, tmp_path / "many", shard_size=8000)
    finally:
        client.wait_for_workers(2)
        client.unregister_worker_plugin("kill")
    assert sorted(os.listdir(marks)) == sorted(phases)
    assert (tmp_path / "out").read_bytes() == cli("dedup c.jsonl --min-length 20")
    cli("index c.jsonl --shard-size 8000 -o one")
    assert files(tmp_path / "many") == files(tmp_path / "one")
