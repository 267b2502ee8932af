"""Misconceptions: one wrong idea behind several mistakes. A new family is one module and one line here."""

from grader.marking.ideas import augmentation, closure, epsilon, goto, reducing, rule_numbers

# A mistake goes to the first idea that explains it, so these are in the order of the construction.
IDEAS = (
    *augmentation.IDEAS,
    *epsilon.IDEAS,
    *closure.IDEAS,
    *goto.IDEAS,
    *rule_numbers.IDEAS,
    *reducing.IDEAS,
)
