"""The boundaries that a frame puts on one member."""
