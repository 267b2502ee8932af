"""Marking where students hand in."""
