"""An exercise for people: its statement, a blank answer, the worked solution, and lint."""
