"""Pages for the duty officers of a rescue coordination centre."""
