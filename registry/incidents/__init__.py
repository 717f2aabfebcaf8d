"""Alerts that a rescue centre has received, grouped by beacon."""
