"""Margins: gauges are assembled and solved, and sizes compared with their limits."""
