"""Running a registry: serving, monitoring, backing up and the demo."""
