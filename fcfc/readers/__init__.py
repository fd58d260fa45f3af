"""One module for each outside format, yielding a spec's text or measurements."""
