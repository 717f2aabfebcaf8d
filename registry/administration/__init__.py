"""The administrator's pages: users, rescue centres, and what the authority says of itself."""
