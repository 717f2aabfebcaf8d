"""Pages for owners and operators."""
