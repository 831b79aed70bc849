"""What the models of pair-produced charged particles share."""
