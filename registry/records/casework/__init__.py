"""What owners and staff do: file, decide, announce and act on a record."""
