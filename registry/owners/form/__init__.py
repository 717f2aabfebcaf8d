"""The registration form, in all four kinds: its pages, its drafts and its sending."""
