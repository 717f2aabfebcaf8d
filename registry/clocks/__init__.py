"""Deadlines, reminders and the outbox, run by Celery."""
