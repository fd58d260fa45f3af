"""Text to tree and tree to text. Nothing here knows what a frame means."""
