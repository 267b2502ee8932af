from collections import Counter

from grader.variants.choices import Census, either, maybe, some, together
from grader.variants.dice import Dice

FAMILY = together(either("S -> x", "S -> x y"), some(["S -> a", "S -> b", "S -> c"], 1, 2), maybe("S -> S z"))


def test_members_are_counted_by_weight():
    # The parts weigh 1 or 2; 1 in three ways or 2 in three ways; and 0 or 1. So (x + x²)(3x + 3x²)(1 + x).
    assert Census(9, lambda _: True).counts(FAMILY) == {2: 3, 3: 9, 4: 9, 5: 3}


def test_a_member_that_is_too_heavy_or_has_a_forbidden_rule_is_not_counted():
    assert Census(3, lambda rule: rule.body[0] != "S").counts(FAMILY) == {2: 3, 3: 6}


def test_every_member_of_a_weight_is_drawn_about_equally_often():
    census, dice = Census(9, lambda _: True), Dice("fair")
    drawn = Counter(census.draw(FAMILY, 3, dice) for _ in range(4500))
    assert len(drawn) == 9
    assert all(400 < times < 600 for times in drawn.values())
