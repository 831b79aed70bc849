"""CLs limits. Each is where CLs falls to `alpha`, which is one minus the confidence level."""
