"""The peers. Each has a function `solve`, which reports what it finds to a `Run`."""
