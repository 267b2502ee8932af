"""Time and memory of `grader` on input past each limit: python -m benchmarks.limits"""

import tempfile
from pathlib import Path

from benchmarks.measuring import GRADER, run_measured
from tests.support.hostile import PAST_LIMITS


def exponential_grammar(size):
    """A family whose LR(0) automaton doubles with each step of `size`."""
    rules = [f"S -> A{i}" for i in range(size)]
    rules += [f"A{i} -> " + " | ".join([*(f"a{j} A{i}" for j in range(size) if j != i), f"b{i}"]) for i in range(size)]
    return "\n".join(rules)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "input")
        runs = [(name, make(), ["check", "--exercise", "two-as"], cause) for name, (make, cause) in PAST_LIMITS.items()]
        runs += [
            (f"20,000+ states, {m}", exponential_grammar(14), ["solve", "--method", m], "20,000")
            for m in ("lr0", "lr1")
        ]
        for name, text, command, cause in runs:
            path.write_text(text)
            time, megabytes, output = run_measured([*GRADER, *command, path])
            print(f"{name:32} {time:5.2f} s {megabytes:4.0f} MB  cause named: {cause in ' '.join(output.split())}")
