"""Tables and facts from the standards, as data."""
