"""Aircraft and what they carry."""
