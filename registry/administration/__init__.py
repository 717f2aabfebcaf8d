"""The administrator's pages: users and rescue centres."""
