"""`grader serve` on a free port of the loopback address."""

import re
import signal
import subprocess
import sys
from contextlib import contextmanager

import httpx


@contextmanager
def serving(*options):
    command = [sys.executable, "-m", "grader", "serve", "--port", "0", *map(str, options)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            url = next(match[0] for line in process.stderr if (match := re.search(r"http://127\.0\.0\.1:\d+", line)))
            httpx.get(f"{url}/api/exercises", timeout=60, trust_env=False).raise_for_status()
            yield url
        finally:
            process.send_signal(signal.SIGINT)
            errors = process.communicate(timeout=60)[1]
    assert "Traceback" not in errors, errors
