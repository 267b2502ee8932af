"""Running the marker on every core. Results come in the order of the jobs, however many workers there are."""

import os
import signal
from collections.abc import Iterator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

from grader.course.marker import Job, Marker
from grader.course.results import Result

_WARM_UP = 8
"""Jobs done before the workers are forked, so that they inherit the solved references instead of solving them again."""
_marker: Marker


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _start(marker: Marker) -> None:
    global _marker
    _marker = marker
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _work(jobs: Sequence[Job]) -> list[Result]:
    return [_marker(job) for job in jobs]


def run_jobs(marker: Marker, jobs: Sequence[Job], workers: int) -> Iterator[Result]:
    done = len(jobs) if workers == 1 else min(len(jobs), _WARM_UP)
    yield from map(marker, jobs[:done])
    size = max(1, min(50, len(jobs) // (8 * workers)))
    while done < len(jobs):
        try:
            for result in _in_pool(marker, jobs[done:], workers, size):
                done += 1
                yield result
        except BrokenExecutor:
            # A worker died. Its file is among those in flight, so each of them gets a process of its own.
            for job in jobs[done : done + size * (workers + 1)]:
                try:
                    yield from list(_in_pool(marker, [job], 1, 1))
                except BrokenExecutor:
                    yield marker.failure(job, "its process died")
                done += 1


def _in_pool(marker: Marker, jobs: Sequence[Job], workers: int, size: int) -> Iterator[Result]:
    pool = ProcessPoolExecutor(min(workers, len(jobs)), initializer=_start, initargs=(marker,))
    try:
        for results in pool.map(_work, [jobs[start : start + size] for start in range(0, len(jobs), size)]):
            yield from results
    finally:
        pool.shutdown(cancel_futures=True)
