"""Datums: ideal features associated in order, and the freedoms that they leave."""
