"""CLs limits at 95% confidence."""
