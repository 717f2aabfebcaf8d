"""Who may use which route. Each area lists its routes in a `table_*.py` file here."""
