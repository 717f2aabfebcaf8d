"""The parts of pages that owners and staff share."""
