"""From a card to a result: cutting the work into chunks, running them, and adding them up."""
