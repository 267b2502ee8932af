"""300 variants of each bundled automaton exercise: python -m benchmarks.variants [SEEDS]"""

import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import yaml

from grader import InputError, load_exercise
from grader.resources import EXERCISES
from grader.variants.generate import generate
from tests.support.variants import faults


def measure(seeds, path):
    model = load_exercise(path)
    if not (model.task_asking("states") or model.task_asking("table")):
        return None
    slowest, languages, invalid, structures = 0, 0, Counter(), set()
    for seed in range(seeds):
        start = time.perf_counter()
        try:
            text = generate(model, str(seed)).text
        except InputError:
            invalid["none found"] += 1
            continue
        slowest = max(slowest, time.perf_counter() - start)
        languages += any(len(terminal) > 1 or not terminal.isalpha() for terminal in yaml.safe_load(text)["terminals"])
        found, structure = faults(model, text)
        invalid.update(found)
        structures.add(structure)
    states = len(model.construction.automaton)
    return (
        f"{model.id:22} {states:2} states  distinct {len(structures) / seeds:6.1%}  slowest {slowest:.2f} s  "
        f"signs {languages / seeds:4.0%}  invalid {dict(invalid)}"
    )


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        for line in filter(
            None, pool.map(partial(measure, int(sys.argv[1]) if sys.argv[1:] else 300), sorted(EXERCISES.iterdir()))
        ):
            print(line, flush=True)
