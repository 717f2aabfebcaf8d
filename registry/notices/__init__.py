"""Notices of beacon tests. Filing one neither reads nor changes the register."""
