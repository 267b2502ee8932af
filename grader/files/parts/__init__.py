"""One reader for each kind of part in an answer."""
