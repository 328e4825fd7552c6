"""Carries out the benchmark's orders, one on each line, and answers each with a line."""

import os
import shutil
import sys
from contextlib import ExitStack
from pathlib import Path

import numpy as np
from distributed import Client
from ngrams import Ngrams
from pydivsufsort import divsufsort

import sufflex


def serve(corpus: Path, scratch: Path, stack: ExitStack) -> None:
    documents = corpus / "sources.jsonl"
    shard_size = (corpus / "sources").stat().st_size // 15
    letters = np.zeros(0, np.uint8)
    clients: dict[str, Client] = {}
    # Whatever a peer prints goes to standard error, and is not taken for an answer.
    answers = stack.enter_context(os.fdopen(os.dup(1), "w"))
    os.dup2(2, 1)
    for line in sys.stdin:
        match line.split():
            case ["load", name]:
                letters = np.fromfile(corpus / name, np.uint8)
            case ["sufflex"]:
                sufflex.suffix_array(letters, threads=1)
            case ["pydivsufsort"]:
                divsufsort(letters)
            case ["tokenize"]:
                ngrams = Ngrams(corpus / "english", scratch)
            case ["index", who]:
                ngrams.index(who)
            case ["check"]:
                ngrams.check()
            case ["count", who, queries]:
                ngrams.count(who, ngrams.queries[: int(queries)])
            case ["next", who, queries]:
                ngrams.next(who, ngrams.queries[: int(queries)])
            case ["start"]:
                for workers in {"1", "2"} - clients.keys():
                    client = Client(
                        n_workers=int(workers),
                        threads_per_worker=1,
                        host="127.0.0.1",
                        dashboard_address=None,
                    )
                    clients[workers] = stack.enter_context(client)
            case ["build", workers]:
                folder = scratch / "shards"
                sufflex.cluster.build(clients[workers], documents, folder, shard_size=shard_size)
                shutil.rmtree(folder)
            case ["dedup", workers]:
                output = scratch / "deduplicated.jsonl"
                sufflex.cluster.dedup(
                    clients[workers], documents, output, min_length=100, shard_size=shard_size
                )
            case ["split"]:
                lines = documents.read_bytes().splitlines(keepends=True)
                (scratch / "files").mkdir(exist_ok=True)
                for number in range(16):
                    (scratch / f"files/{number:02}.jsonl").write_bytes(b"".join(lines[number::16]))
            case ["build-files", workers]:
                folder = scratch / "shards"
                sufflex.cluster.build(
                    clients[workers], scratch / "files", folder, shard_size=shard_size
                )
                shutil.rmtree(folder)
            case ["dedup-files", workers]:
                sufflex.cluster.dedup(
                    clients[workers],
                    scratch / "files",
                    output_dir=scratch / "clean",
                    min_length=100,
                    shard_size=2 * shard_size,
                )
            case _:
                raise ValueError(f"unknown order: {line}")
        print("done", file=answers, flush=True)


if __name__ == "__main__":
    with ExitStack() as stack:
        serve(Path(sys.argv[1]), Path(sys.argv[2]), stack)
