"""Rewrites between editions."""
