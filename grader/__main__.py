"""Starting the command."""

import gc

_OBJECTS_PER_COLLECTION = 20_000
"""Marking makes many small tuples and no cycles, so Python's default of 700 is waste."""


def start() -> None:
    # What is imported lives to the end. Frozen, it is walked by no collection, not even the one at exit.
    gc.disable()
    from grader.cli import main

    gc.freeze()
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    gc.enable()
    main()


if __name__ == "__main__":
    start()
