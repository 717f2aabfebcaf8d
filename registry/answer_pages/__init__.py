"""The form's items on a page, as fields to fill in and as rows to read."""
