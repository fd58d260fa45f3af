"""The feature control frame compiler."""
