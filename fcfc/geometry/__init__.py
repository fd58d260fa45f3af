"""Fits and the gauge solver: arrays in and out, many parts at once."""
