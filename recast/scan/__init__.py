"""Scans: axes, refinement, contours and overlays, on this machine or on a cluster."""
