"""What the measurements of each feature show: its place, sections and envelopes."""
