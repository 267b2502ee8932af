"""Grading a class, from its download to its gradebook."""
