"""The pure dark axion portal of Arias, Díaz Sáez and Jaeckel, arXiv:2501.17234."""
