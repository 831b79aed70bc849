"""The MadGraph driver: card → command file → run → checked Les Houches file."""
