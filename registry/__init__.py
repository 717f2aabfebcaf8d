"""The Django project."""

from registry.moved import keep_old_paths

__version__ = "0.1.0"

keep_old_paths()
