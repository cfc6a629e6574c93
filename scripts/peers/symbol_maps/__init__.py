"""The peers of `symbol-maps`."""
