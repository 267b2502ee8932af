"""Sets where the comma is a terminal too."""

import pytest

from tests.support.student import exercise_from, marked

LISTS = exercise_from(grammar="S -> ( L ) | [ T ]\nL -> L , id | id\nT -> T + id | id", tasks={"follow": 1})
RIGHT = {"S": "$", "L": "{ ), ',' }", "T": "{], +}"}


def follow(exercise, sets):
    return marked(exercise, "follow: |\n" + "".join(f"  FOLLOW({head}) = {text}\n" for head, text in sets.items()))


@pytest.mark.parametrize("text", ["{ ) , , }", "{), comma}", ") ,", "{,, )}", '{")", ","}'])
def test_the_comma_as_a_member(text):
    assert follow(LISTS, RIGHT | {"L": text}).findings == ()


def test_a_comma_between_all_the_members_is_not_one():
    exercise = exercise_from(grammar="S -> S + | S ) | S ] | , S | id", tasks={"follow": 1})
    assert follow(exercise, {"S": "{ + , ) , ] , $ }"}).findings == ()
    exercise = exercise_from(grammar="S -> S + | S ) | S , | id", tasks={"follow": 1})
    assert follow(exercise, {"S": "{ + , ) , $ }"}).status == "incorrect"
    assert follow(exercise, {"S": "{ + , ) , , , $ }"}).findings == ()


def test_one_comma_between_two_members_is_read_in_the_students_favour_with_a_note():
    exercise = exercise_from(grammar="S -> L | [ T ]\nL -> L , id | L + | id\nT -> T + | id", tasks={"follow": 1})
    report = follow(exercise, {"S": "$", "L": "+ , $", "T": "{ + , ] }"})
    assert (report.status, len(report.notes)) == ("correct", 1)


def test_the_other_sets_show_that_such_a_comma_is_a_separator():
    exercise = exercise_from(grammar="S -> L | [ T ]\nL -> L , | L + | id\nT -> T + | T id | id", tasks={"follow": 1})
    assert follow(exercise, {"S": "$", "L": "{ + , $ }", "T": "{ + , ] , id }"}).status == "incorrect"


def test_the_unknown_member_is_named_and_not_the_brace():
    [finding] = follow(LISTS, RIGHT | {"L": "{ ), koma }"}).mistakes
    assert "`koma` is not a symbol" in finding.message
