"""Fresh exercises in the likeness of a given one."""
