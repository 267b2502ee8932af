"""Bytes to exercises and answers. Every value keeps its line."""
