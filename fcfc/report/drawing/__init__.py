"""Frames and plots, drawn once as scenes that become SVG or part of a PDF."""
