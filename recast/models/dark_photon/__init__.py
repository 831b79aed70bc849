"""The displaced dark photon model of Arias et al., arXiv:2507.15930."""
