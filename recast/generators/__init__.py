"""Drivers for event generators."""
