"""Running the steps of one job as Dask tasks."""

from __future__ import annotations

import os
import stat
import tempfile
import threading
import uuid
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from sufflex import _native

if TYPE_CHECKING:
    from distributed import Client

_T = TypeVar("_T")

# The share of a worker's memory limit at which Dask pauses it by default.
_USABLE = 0.8

# On a worker: the job of each step that is running, and the jobs that were stopped.
_running: dict[_native.Task, str] = {}
_stopped: set[str] = set()
_changed = threading.Condition()


class Tasks:
    """The tasks of one job. Make it with `job`."""

    def __init__(self, client: Client, stack: ExitStack) -> None:
        self.name = uuid.uuid4().hex
        self._client, self._stack = client, stack
        self._marks: list[str] = []

    def share(self, folder: str) -> None:
        """Makes every step fail unless its worker sees the caller's `folder`."""
        mark = os.path.join(folder, f".sufflex-{self.name}-{len(self._marks)}")
        self._stack.enter_context(_mark(mark))
        self._marks.append(mark)

    def work_folder(self, parent: str) -> str:
        """Makes a folder for the job, which is open to whoever may use `parent`."""
        made = tempfile.TemporaryDirectory("", ".sufflex-", parent, ignore_cleanup_errors=True)
        folder = self._stack.enter_context(made)
        _give_access(folder, os.stat(parent))
        self.share(folder)
        return folder

    def output_folder(self, folder: str) -> None:
        """Makes `folder` if need be, and then opens it as its parent is while the job lasts.

        A folder that it made goes again if the job leaves it empty.
        """
        if not os.path.isdir(folder):
            os.makedirs(folder)
            self._stack.callback(_close, folder, os.stat(folder))
            _give_access(folder, os.stat(os.path.join(folder, os.pardir)))
        self.share(folder)

    def once(self, name: str, step: Callable[[_native.Task], _T]) -> _T:
        return self.phase(name, lambda _, task: step(task), 1)[0]

    def phase(self, name: str, step: Callable[[int, _native.Task], _T], steps: int) -> list[_T]:
        """Runs `step` on each number below `steps`.

        Each task is dropped as soon as its result is here, so that Dask does not run it again to
        replace the result when the worker that holds it dies.
        """
        from distributed import as_completed

        run = partial(_run, self.name, self._marks, step)
        futures = self._client.map(run, range(steps), key=f"sufflex-{name}", pure=False)
        numbers = {future.key: number for number, future in enumerate(futures)}
        results: dict[int, _T] = {}
        try:
            for batch in as_completed(futures).batches():
                for future, result in zip(batch, self._client.gather(batch), strict=True):
                    results[numbers[future.key]] = result
                    future.release()
        except BaseException:
            # Cancelling drops the tasks that wait, but not those that run.
            with suppress(Exception):
                self._client.cancel(futures)
                self._client.run(_stop, self.name, on_error="ignore")
            raise
        return [results[number] for number in range(steps)]


@contextmanager
def job(client: Client) -> Iterator[Tasks]:
    """Gives the tasks of a job, and in the end removes their marks and working folders."""
    with ExitStack() as stack:
        yield Tasks(client, stack)


def _give_access(folder: str, model: os.stat_result) -> None:
    # Some file systems have one mode for all files, and refuse to set it.
    with suppress(OSError):
        os.chown(folder, -1, model.st_gid)
    with suppress(OSError):
        os.chmod(folder, stat.S_IMODE(model.st_mode) | stat.S_IRWXU)


def _close(folder: str, before: os.stat_result) -> None:
    _give_access(folder, before)
    with suppress(OSError):
        os.rmdir(folder)


@contextmanager
def _mark(path: str) -> Iterator[None]:
    with open(path, "x"):
        pass
    try:
        yield
    finally:
        with suppress(OSError):
            os.remove(path)


def _run(name: str, marks: list[str], step: Callable[[int, _native.Task], _T], number: int) -> _T:
    from distributed import get_worker

    worker = get_worker()
    for mark in marks:
        if not os.path.exists(mark):
            raise OSError(
                f"the worker {worker.address} does not see the caller's {os.path.dirname(mark)}: "
                "they must share that storage, under the same path"
            )
    limit = worker.memory_manager.memory_limit
    task = _native.Task(int(limit * _USABLE / worker.state.nthreads) if limit else None)
    with _changed:
        if name in _stopped:
            raise InterruptedError("the job was stopped")
        _running[task] = name
    try:
        return step(number, task)
    except KeyboardInterrupt:
        # Dask would close a worker whose task raises that.
        raise InterruptedError("the job was stopped") from None
    finally:
        with _changed:
            del _running[task]
            _changed.notify_all()


async def _stop(name: str) -> None:
    """Stops a job's steps on this worker, and waits until they write no more."""
    import asyncio

    def stop() -> None:
        with _changed:
            _stopped.add(name)
            for task in [task for task, its_job in _running.items() if its_job == name]:
                task.stop()
            _changed.wait_for(lambda: name not in _running.values(), timeout=10)

    await asyncio.to_thread(stop)
