"""Speed, measured by `make bench`. No test depends on it."""
