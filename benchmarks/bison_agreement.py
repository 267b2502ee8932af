"""Agreement with GNU Bison on 1,000 random grammars: python -m benchmarks.bison_agreement"""

import random
import sys
from concurrent.futures import ProcessPoolExecutor

from tests.support.bison import compare_random_grammar
from tests.support.textbook import random_rules

GRAMMARS = 1000


def compare(seed):
    rng = random.Random(seed)
    return compare_random_grammar(rng, random_rules(rng))


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        faults = [found for found in pool.map(compare, range(GRAMMARS), chunksize=10) if found]
    for found in faults[:10]:
        print(found[0])
    print(f"{GRAMMARS - len(faults)} of {GRAMMARS} grammars agree")
    sys.exit(bool(faults))
