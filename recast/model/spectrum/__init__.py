"""The model `spectrum`: an SLHA file. See docs/spectrum-files.md."""
