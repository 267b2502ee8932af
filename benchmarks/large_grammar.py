"""`grader lint` beside building the table: python -m benchmarks.large_grammar [EXERCISE]"""

import sys
import tempfile
from pathlib import Path
from statistics import median

from benchmarks.measuring import GRADER, SOLVE, compile_package, run_measured
from benchmarks.python_grammar import START, exercise_text, python_parser, rules_of

COPIES, ROUNDS = 8, 5


def copies_of_python():
    """A choice between copies of the Python grammar, each with its own nonterminals."""
    rules = rules_of(python_parser())
    heads = {head for head, _ in rules}
    return [("choice", (f"COPY{n}", f"{START}_{n}")) for n in range(COPIES)] + [
        (f"{head}_{n}", tuple(f"{symbol}_{n}" if symbol in heads else symbol for symbol in body))
        for n in range(COPIES)
        for head, body in rules
    ]


def main(exercise):
    rounds = [[run_measured([*command, exercise]) for command in (SOLVE, [*GRADER, "lint"])] for _ in range(ROUNDS)]
    solved, linted = (output for _, _, output in rounds[0])
    assert not solved, solved
    print(next(line.strip() for line in linted.splitlines() if "automaton:" in line))
    for position, unit in enumerate(("s", "MB")):
        table, lint = (median(run[position] for run in runs) for runs in zip(*rounds, strict=True))
        print(f"table {table:6.1f} {unit:2}  lint {lint:6.1f} {unit:2}  {lint / table:.2f}x")


if __name__ == "__main__":
    compile_package()
    with tempfile.TemporaryDirectory() as folder:
        if not sys.argv[1:]:
            Path(folder, "large.json").write_text(exercise_text(copies_of_python()))
        main(sys.argv[1] if sys.argv[1:] else Path(folder, "large.json"))
