"""The peers of `point-labeling`."""
