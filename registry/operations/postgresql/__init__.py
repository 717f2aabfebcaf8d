"""Django's PostgreSQL backend, tuned for connections that are kept."""
