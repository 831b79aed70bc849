"""The model `dark-radiation`."""
