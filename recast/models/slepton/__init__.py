"""The model `slepton`."""
