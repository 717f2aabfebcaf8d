"""A submission's answers as JSON: the items that exist, reading them, and comparing them."""
