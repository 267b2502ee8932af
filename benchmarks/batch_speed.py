"""Grading generated classes, beside merely reading their files: python -m benchmarks.batch_speed [--quick]"""

import sys
import tempfile
from pathlib import Path

import yaml

from benchmarks.measuring import GRADER, compile_package, medians, run_measured
from tests.support.classes import EXERCISE, generated_answers

ROUNDS = 3


def written(folder, texts):
    folder.mkdir()
    for number, text in enumerate(texts):
        (folder / f"student{number}.yaml").write_text(text, "utf-8")
    return folder


def grade(folder, count, reports):
    with tempfile.TemporaryDirectory() as out:
        command = ["batch", folder, "--out", out, "--exercise", EXERCISE, "--reports", reports]
        time, megabytes, output = run_measured([*GRADER, *command])
    assert f"{count:,} marked" in output, output
    print(f"{count:6,} answers, --reports {reports}: {time:.1f} s, largest process {megabytes:.0f} MB", flush=True)
    return time


if __name__ == "__main__":
    compile_package()
    texts = list(generated_answers(3000))
    with tempfile.TemporaryDirectory() as temporary:
        folder = written(Path(temporary, "small"), texts)
        reading, small = medians(
            [lambda: all(yaml.safe_load(text) for text in texts), lambda: grade(folder, len(texts), "none")], ROUNDS
        )
        print(f"yaml.safe_load of {len(set(texts)):,} different answers: {reading:.1f} s")
        print(f"the batch: {small:.1f} s, {small / reading:.2f} of the reading time")
        if "--quick" in sys.argv:
            sys.exit()
        # No whole answer is ever cached, so ten copies of the class cost what new answers would.
        large = grade(written(Path(temporary, "large"), texts * 10), 10 * len(texts), "none")
        print(f"  {large / small:.1f} times as long")
        grade(written(Path(temporary, "pages"), texts[:500]), 500, "html")
