"""Grading generated classes, beside merely reading their files: python -m benchmarks.batch_speed [--quick]"""

import sys
import tempfile
from pathlib import Path

import yaml

from benchmarks.measuring import GRADER, run_measured, seconds
from tests.support.classes import EXERCISE, generated_answers


def grade(folder, texts, reports):
    for number, text in enumerate(texts):
        (folder / "in").mkdir(parents=True, exist_ok=True)
        (folder / f"in/student{number}.yaml").write_text(text, "utf-8")
    command = ["batch", folder / "in", "--out", folder / "out", "--exercise", EXERCISE, "--reports", reports]
    time, megabytes, output = run_measured([*GRADER, *command])
    assert f"{len(texts):,} marked" in output, output
    print(f"{len(texts):6,} answers, --reports {reports}: {time:.1f} s, largest process {megabytes:.0f} MB", flush=True)
    return time


if __name__ == "__main__":
    texts = list(generated_answers(3000))
    with tempfile.TemporaryDirectory() as temporary:
        reading = seconds(lambda: all(yaml.safe_load(text) for text in texts))
        print(f"yaml.safe_load of {len(set(texts)):,} different answers: {reading:.1f} s")
        small = grade(Path(temporary, "small"), texts, "none")
        print(f"  {small / reading:.2f} of the reading time")
        if "--quick" in sys.argv:
            sys.exit()
        # No whole answer is ever cached, so ten copies of the class cost what new answers would.
        print(f"  {grade(Path(temporary, 'large'), texts * 10, 'none') / small:.1f} times as long")
        grade(Path(temporary, "pages"), texts[:500], "html")
