"""Personal data: what is held on an owner, and its erasure."""
