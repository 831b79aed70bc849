"""The model for the user's own events."""
