from hypothesis import given
from hypothesis import strategies as st

from grader.reports.blocks import Grid, of_words, table_text

WORDS = st.text("aé7._-", min_size=1, max_size=9) | st.just("w" * 70)


@given(st.lists(st.lists(WORDS, min_size=3, max_size=3), min_size=1, max_size=3))
def test_a_table_of_words_is_drawn_as_tabulate_draws_it(rows):
    grid = Grid(rows, ["task", "score", "of"])
    assert table_text(grid, draw=of_words) == table_text(grid)
