"""Notices of planned beacon tests."""
