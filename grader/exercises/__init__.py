"""An exercise, read from its file, and the library in which ids are looked up."""
