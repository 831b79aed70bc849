"""Long-lived gluinos, written as a plug-in model would be."""
