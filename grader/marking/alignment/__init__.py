"""The student's automaton beside the reference."""
