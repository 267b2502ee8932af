"""What a kind of task must provide."""

from collections.abc import Callable
from typing import NamedTuple

from grader.exercises.exercise import Exercise, Task
from grader.marking.alignment.comparison import Comparison
from grader.marking.differences import Judgement

MAX_IN_A_PROMPT = 100
"""Items or productions that a prompt spells out."""


class TaskKind(NamedTuple):
    stage: int
    """Its place in the chain of work, which orders the findings."""
    prompt: Callable[[Exercise, Task], str]
    example: Callable[[Exercise], str]
    """The syntax, on symbols of no grammar."""
    solution: Callable[[Exercise, Task], object]
    """The right answer, as it would stand in an answer file."""
    judge: Callable[[Comparison, Task], Judgement | None]
    """None if the task is not answered."""
