"""Timing commands and functions. Every benchmark reports ratios or bounds measured within its own run."""

import compileall
import os
import statistics
import subprocess
import sys
import time

GRADER = [sys.executable, "-m", "grader"]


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
    start = time.perf_counter()
    process = subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    output = process.stdout.read()
    _, _, usage = os.wait4(process.pid, 0)
    return time.perf_counter() - start, usage.ru_maxrss / 1024, output
