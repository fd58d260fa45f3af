"""What a spec means, worked out once, in `Decimal`. Nothing here knows of measurements."""
