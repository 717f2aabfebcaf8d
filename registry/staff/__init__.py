"""Pages for the authority's staff."""
