"""Doing jobs on every core. What they give comes in their order, however many processes there are."""

import os
import signal
from collections.abc import Iterator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from typing import Protocol, TypeVar

from grader.batch.assignment import Assignment

T = TypeVar("T", covariant=True)
_WARM_UP = 8
"""Jobs done before the pool is forked, so that its processes inherit the solved references."""
_MAX_CHUNK, _CHUNKS_EACH = 25, 8
"""Jobs are sent in chunks, which is cheaper. A process gets several chunks, so that all end at about the same time."""
_assignment: Assignment


class Job(Protocol[T]):
    def done(self, assignment: Assignment) -> T: ...

    def failed(self, assignment: Assignment, cause: str) -> T:
        """One file must never stop the run, whatever it does to the grader."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_jobs(assignment: Assignment, jobs: Sequence[Job[T]], processes: int) -> Iterator[T]:
    done = len(jobs) if processes == 1 else min(len(jobs), _WARM_UP)
    yield from (_guarded(assignment, job) for job in jobs[:done])
    size = max(1, min(_MAX_CHUNK, len(jobs) // (_CHUNKS_EACH * processes)))
    while done < len(jobs):
        try:
            for value in _in_pool(assignment, jobs[done:], processes, size):
                done += 1
                yield value
        except BrokenExecutor:
            # A process died. Its file is among those in flight, so each of them gets a process of its own.
            for job in jobs[done : done + size * (processes + 1)]:
                try:
                    yield from list(_in_pool(assignment, [job], 1, 1))
                except BrokenExecutor:
                    yield job.failed(assignment, "its process died")
                done += 1


def _guarded(assignment: Assignment, job: Job[T]) -> T:
    try:
        return job.done(assignment)
    except OSError:
        raise
    except Exception as error:
        return job.failed(assignment, type(error).__name__)


def _in_pool(assignment: Assignment, jobs: Sequence[Job[T]], processes: int, size: int) -> Iterator[T]:
    pool = ProcessPoolExecutor(min(processes, len(jobs)), initializer=_start, initargs=(assignment,))
    try:
        yield from pool.map(_do, jobs, chunksize=size)
    finally:
        pool.shutdown(cancel_futures=True)


def _start(assignment: Assignment) -> None:
    global _assignment
    _assignment = assignment
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _do(job: Job[T]) -> T:
    return _guarded(_assignment, job)
