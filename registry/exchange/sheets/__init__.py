"""Spreadsheet files as lines of text cells. Nothing here knows what a beacon is."""
