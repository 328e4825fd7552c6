import json
import os
import random
import signal
import threading
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import pandas as pd
import pytest
from distributed import Client, LocalCluster, Scheduler, Worker, WorkerPlugin

from sufflex import Index, _native, _tasks, cluster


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


@pytest.mark.parametrize("flags", ["", "--against test.jsonl"])
def test_files_are_cut_and_written_apart(
    client: Client, cli: Callable[[str], bytes], corpus: Path, tmp_path: Path, flags: str
) -> None:
    lines, sources = corpus.read_text().splitlines(keepends=True), []
    (tmp_path / "test.jsonl").write_text("".join(lines[:5]))
    for name, text in {"a": lines * 2, "b": [], "c": lines[::-1], "d": lines}.items():
        sources.append(tmp_path / f"{name}.in.jsonl")
        sources[-1].write_text("".join(text))
    against = tmp_path / "test.jsonl" if flags else None
    names = " ".join(source.name for source in sources)
    dedup = partial(cluster.dedup, client, sources, min_length=20, shard_size=30_000)
    with pytest.warns(UserWarning, match="b.in.jsonl"):
        counts = dedup(output_dir=tmp_path / "many", against=against, drop_empty=True)
        assert dedup(tmp_path / "all", against=against, drop_empty=True) == counts
    cli(f"dedup {names} -l 20 {flags} --drop-empty --output-dir one")
    assert files(tmp_path / "many") == files(tmp_path / "one")
    assert (tmp_path / "all").read_bytes() == cli(f"dedup {names} -l 20 {flags} --drop-empty")
    assert counts["records"] == 4 * len(lines) and counts["dropped_records"] > 0


@pytest.mark.parametrize("other", ["", ">r\n" + "ACGT" * 20_000])
def test_files_are_cut_apart_for_the_shards_of_one_machine(
    client: Client, cli: Callable[[str], bytes], corpus: Path, tmp_path: Path, other: str
) -> None:
    (tmp_path / "in").mkdir()
    for name in ["a", "b", "c"]:
        (tmp_path / f"in/{name}.jsonl").write_text('{"id":400,"text":"a"}\n' + corpus.read_text())
    (tmp_path / "in/z.fa").write_text(other)
    with pytest.warns(UserWarning) as warned:
        cluster.build(client, tmp_path / "in", tmp_path / "many", shard_size=50_000)
    assert any("one task" in str(warning.message) for warning in warned) == bool(other)
    cli("index in --shard-size 50000 -o one")
    assert files(tmp_path / "many") == files(tmp_path / "one")


def test_a_step_keeps_to_its_workers_memory(client: Client, genome: Path, tmp_path: Path) -> None:
    def limit(size: int, dask_worker: Worker) -> int:
        old, dask_worker.memory_manager.memory_limit = dask_worker.memory_manager.memory_limit, size
        dask_worker.memory_manager.memory_pause_fraction = False
        return int(old)

    before = max(client.run(limit, 1000).values())
    try:
        with pytest.raises(MemoryError):
            cluster.build(client, genome, tmp_path / "shards", shard_size=300)
    finally:
        client.run(limit, before)


def test_storage_that_a_worker_does_not_see_is_an_error(client: Client, tmp_path: Path) -> None:
    with _tasks.job(client) as tasks:
        tmp_path.chmod(0o770)
        work = Path(tasks.work_folder(str(tmp_path)))
        assert work.stat().st_mode & 0o777 == 0o770
        assert tasks.once("see", lambda _: 7) == 7
        next(work.iterdir()).unlink()
        with pytest.raises(OSError, match="must share that storage"):
            tasks.once("see", lambda _: 7)


def test_a_failure_waits_for_the_steps_that_run(client: Client, tmp_path: Path) -> None:
    def step(number: int, _: object) -> None:
        (tmp_path / f"started-{number}").touch()
        time.sleep(0.3 + 0.5 * number)
        (tmp_path / f"ended-{number}").touch()
        raise ValueError("failed")

    with _tasks.job(client) as tasks, pytest.raises(ValueError, match="failed"):
        tasks.phase("fail", step, 2)
    assert len(list(tmp_path.glob("started-*"))) == len(list(tmp_path.glob("ended-*")))


def test_a_new_output_folder_is_open_only_while_the_job_lasts(
    client: Client, tmp_path: Path
) -> None:
    tmp_path.chmod(0o777)
    (tmp_path / "plain").mkdir()
    with _tasks.job(client) as tasks:
        for name in ["used", "unused"]:
            tasks.output_folder(str(tmp_path / name))
        assert (tmp_path / "used").stat().st_mode & 0o777 == 0o777
        (tmp_path / "used/file").touch()
    assert (tmp_path / "used").stat().st_mode == (tmp_path / "plain").stat().st_mode
    assert sorted(os.listdir(tmp_path)) == ["plain", "used"]


def test_a_finished_step_is_not_run_again_when_its_worker_dies(
    client: Client, tmp_path: Path
) -> None:
    def wait_until(holds: Callable[[], bool]) -> None:
        deadline = time.monotonic() + 30
        while not holds() and time.monotonic() < deadline:
            time.sleep(0.01)

    def step(number: int, _: object) -> int:
        """The step that starts first ends at once, and the other outlives its worker."""
        with (tmp_path / "runs").open("a") as runs:
            print(number, os.getpid(), file=runs)
        if (tmp_path / "runs").read_text().split()[0] != str(number):
            wait_until((tmp_path / "killed").exists)
        return number

    def has_one_step(dask_scheduler: Scheduler) -> bool:
        return sum("sufflex-twice" in str(key) for key in dask_scheduler.tasks) == 1

    def kill() -> None:
        wait_until(lambda: (tmp_path / "runs").exists() and client.run_on_scheduler(has_one_step))
        os.kill(int((tmp_path / "runs").read_text().split()[1]), signal.SIGKILL)
        (tmp_path / "killed").touch()

    threading.Thread(target=kill, daemon=True).start()
    with _tasks.job(client) as tasks:
        assert tasks.phase("twice", step, 2) == [0, 1]
    client.wait_for_workers(2)
    numbers = (tmp_path / "runs").read_text().split()[::2]
    assert (tmp_path / "killed").exists() and numbers.count(numbers[0]) == 1


def test_ctrl_c_stops_the_steps_that_run(client: Client, genome: Path, tmp_path: Path) -> None:
    cluster.build(client, genome, tmp_path / "g", shard_size=300)

    def endless(task: _native.Task) -> None:
        try:
            while True:
                (tmp_path / "started").touch()
                _native.index_finish(str(tmp_path / "g"), task)
        finally:
            (tmp_path / "ended").touch()

    def interrupt() -> None:
        while not (tmp_path / "started").exists():
            time.sleep(0.01)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt), _tasks.job(client) as tasks:
        tasks.once("endless", endless)
    signal.signal(signal.SIGINT, before)
    assert (tmp_path / "ended").exists()


def test_followers_add_up_over_the_shards(client, genome, tmp_path):
    cluster.build(client, genome, tmp_path / "g", shard_size=300)
    patterns = ["CAG", "GATTACAGATTACAGG", "N", "T"]
    for options in [{}, {"backoff": True}, {"backoff": True, "top": 2, "limit": 5}]:
        expected = pd.DataFrame(Index.build(genome).next(patterns, **options))
        found = pd.DataFrame(cluster.next(client, tmp_path / "g", patterns, **options))
        pd.testing.assert_frame_equal(found, expected)
