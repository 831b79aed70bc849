"""The model `charged-parent`."""
