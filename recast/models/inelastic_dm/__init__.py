"""Inelastic dark matter with a dark photon, after Roy, Sanyal and Scopel."""
