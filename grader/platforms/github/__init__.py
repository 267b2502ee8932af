"""Checking pull requests."""
