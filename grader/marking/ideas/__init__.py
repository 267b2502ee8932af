"""Ideas: one cause behind several mistakes. A new family is one module and one line here."""

from grader.marking.ideas import (
    augmentation,
    choosing,
    closure,
    epsilon,
    goto,
    headings,
    left_out,
    merging,
    miscopying,
    reducing,
    rule_numbers,
    sets,
    state_numbers,
    steps,
)

RELABELLINGS = (*state_numbers.RELABELLINGS, *rule_numbers.RELABELLINGS, *headings.RELABELLINGS)

# Of two ideas that explain as much, the earlier is named, so these are in the order of the construction.
IDEAS = (
    *miscopying.IDEAS,
    *augmentation.IDEAS,
    *sets.IDEAS,
    *steps.IDEAS,
    *epsilon.IDEAS,
    *closure.IDEAS,
    *goto.IDEAS,
    *merging.IDEAS,
    *reducing.IDEAS,
    *choosing.IDEAS,
    *left_out.IDEAS,
)
