"""Mistakes put into words, with inputs that show them."""
