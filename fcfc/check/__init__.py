"""Resolved spec to evaluators, and evaluators to results."""
