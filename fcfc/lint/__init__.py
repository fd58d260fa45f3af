"""Rules, grouped by topic."""
