"""What a beacon says and what a State requires of it. No Django, clock or network."""
