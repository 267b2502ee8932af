"""A cold `grader check` beside importing its three main libraries: python -m benchmarks.cold_start"""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.measuring import GRADER, compile_package, medians

RIGHT = [*GRADER, "check", "answers/two-as.yaml"]
ROUNDS = 21

if __name__ == "__main__":
    compile_package()
    with tempfile.TemporaryDirectory() as folder:
        own = Path(folder, "two-as.yaml")
        own.write_bytes(b"# Edited, so it is validated.\n" + Path("exercises/two-as.yaml").read_bytes())
        commands = {
            "import typer, yaml, jsonschema": [sys.executable, "-c", "import typer, yaml, jsonschema"],
            "check, right answer": RIGHT,
            "check, wrong answer": [*GRADER, "check", "docs/samples/two-as-wrong.yaml"],
            "check, a user's exercise": [*RIGHT, "--exercise", own],
        }
        times = medians([partial(subprocess.run, one, capture_output=True) for one in commands.values()], ROUNDS)
    for name, time in zip(commands, times, strict=True):
        print(f"{name:32} {time * 1000:4.0f} ms  {time / times[0]:.2f}x")
