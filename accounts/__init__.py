"""Who may do what: users, roles, organisations and API tokens."""

from registry.moved import keep_old_paths

keep_old_paths()
