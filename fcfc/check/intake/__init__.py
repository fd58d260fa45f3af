"""Measurements meet the spec: names are matched, and parts sorted into batches."""
