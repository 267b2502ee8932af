"""A cold `grader check` beside importing its three main libraries: python -m benchmarks.cold_start"""

import subprocess
import sys
from functools import partial

from benchmarks.measuring import GRADER, compile_package, medians

COMMANDS = {
    "import typer, yaml, jsonschema": [sys.executable, "-c", "import typer, yaml, jsonschema"],
    "check, right answer": [*GRADER, "check", "answers/two-as.yaml"],
    "check, wrong answer": [*GRADER, "check", "docs/samples/two-as-wrong.yaml"],
}

if __name__ == "__main__":
    compile_package()
    times = medians([partial(subprocess.run, command, capture_output=True) for command in COMMANDS.values()], 21)
    for name, time in zip(COMMANDS, times, strict=True):
        print(f"{name:32} {time * 1000:4.0f} ms  {time / times[0]:.2f}x")
