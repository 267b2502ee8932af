"""From an answer to its findings and marks."""
