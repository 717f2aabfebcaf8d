"""Who may do what: users, roles, organisations and API tokens."""
