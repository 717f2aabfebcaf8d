"""The parts of the pages about an aircraft that owners and staff share."""
