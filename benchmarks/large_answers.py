"""Marking wrong answers of growing size: python -m benchmarks.large_answers"""

import json
import math
import random
from functools import partial

from benchmarks.measuring import seconds
from grader import solve
from tests.support.student import exercise_from, marked


def ladder(levels):
    """An expression grammar with this many operators, each opened by a keyword: four states a level."""
    rules = [f"E{n} -> o{n} E{n + 1} E{n} | x{n}" for n in range(levels)]
    return [*rules, f"E{levels} -> ( E0 ) | id"]


def damaged(answer, share, rng):
    """Drop an item, misdirect a transition and misdirect a cell, each in this share of the states."""
    names = list(answer["table"])
    for name in rng.sample(names, max(1, int(share * len(names)))):
        answer.get("states", {}).get(f"I{name}", [None]).pop()
        for part, key in (("transitions", f"I{rng.choice(names)}"), ("table", rng.choice(names))):
            if row := answer.get(part, {}).get(key):
                row[rng.choice(list(row))] = "s" + rng.choice(names)
    return json.dumps(answer)


if __name__ == "__main__":
    for tasks in ({"states": 4, "transitions": 2, "table": 4}, {"table": 4}):
        for share in (0.02, 0.5):
            points = []
            for levels in (49, 124, 249, 498):
                exercise = exercise_from(grammar=ladder(levels), method="slr1", tasks=tasks)
                text = damaged(solve(exercise).to_dict(), share, random.Random(0))
                points.append((len(exercise.construction.automaton), seconds(partial(marked, exercise, text))))
            growth = math.log(points[-1][1] / points[0][1]) / math.log(points[-1][0] / points[0][0])
            times = ", ".join(f"{states} states {time:.2f} s" for states, time in points)
            print(f"{'+'.join(tasks)}, slips in {share:.0%} of states: {times}; exponent {growth:.1f}")
