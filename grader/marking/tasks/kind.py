"""What a kind of task must provide."""

from collections.abc import Callable
from typing import NamedTuple

from grader.files.exercise import Exercise, Task
from grader.marking.comparison import Comparison
from grader.marking.differences import Judgement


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
