"""Timing commands and functions. Every benchmark reports ratios or bounds measured within its own run."""

import compileall
import statistics
import subprocess
import sys
import time

GRADER = [sys.executable, "-m", "grader"]
SOLVE = [sys.executable, "-c", "import grader, sys; grader.solve(grader.load_exercise(sys.argv[1]))"]
"""A whole process that loads an exercise and builds its table."""
# A process starts with its parent's peak as its own, so the parent must be a small one.
_MEASURE = """
import os, sys, time
start = time.perf_counter()
child = os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ, file_actions=[(os.POSIX_SPAWN_DUP2, 1, 2)])
peak = os.wait4(child, 0)[2].ru_maxrss
print(time.perf_counter() - start, peak, file=sys.stderr)
"""


def compile_package():
    """As after an install. A checkout under PYTHONDONTWRITEBYTECODE would compile the package on every run."""
    compileall.compile_dir("grader", quiet=1)


def seconds(function):
    start = time.perf_counter()
    function()
    return time.perf_counter() - start


def medians(functions, rounds):
    """The functions take turns, so that a busy moment slows them all alike."""
    times = [[seconds(function) for function in functions] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def run_measured(command):
    """Seconds, peak megabytes of the largest process, and the output."""
    measured = [sys.executable, "-S", "-c", _MEASURE, *map(str, command)]
    done = subprocess.run(measured, capture_output=True, text=True, check=True)
    time, kilobytes = map(float, done.stderr.split())
    return time, kilobytes / 1024, done.stdout
