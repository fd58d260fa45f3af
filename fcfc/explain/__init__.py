"""What a resolved spec demands, as plain data and in plain words."""
