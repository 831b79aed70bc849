"""Fast detector response, driven by a detector card."""
