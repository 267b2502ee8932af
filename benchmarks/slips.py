"""How often n slips give exactly n findings: python -m benchmarks.slips [SEED]"""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from tests.support.textbook import METHODS
from tests.support.trials import trials

RUNS = [
    ("lr0", 1, False, 4000),
    ("lr0", 2, False, 1000),
    ("lr0", 3, False, 1000),
    *((method, 1, True, 2000) for method in METHODS),
]


def measure(seed: str, run: tuple[str, int, bool, int]) -> str:
    method, count, whole_unit, total = run
    failed: Counter[str] = Counter()
    for trial in trials(seed, total, method, count, whole_unit):
        if not trial.succeeded:
            slip = trial.slips[0]
            failed[f"{slip.kind} ({'carried' if slip.carried else 'isolated'})" if count == 1 else "any"] += 1
    tasks = "with sets and traces" if whole_unit else "states, transitions, table"
    return f"{method:5} {count} slip(s), {tasks}: {1 - failed.total() / total:.2%} of {total}; missed: {dict(failed)}"


def main(seed: str) -> None:
    with ProcessPoolExecutor() as pool:
        for line in pool.map(partial(measure, seed), RUNS):
            print(line, flush=True)


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "0")
