"""Showing and storing results: terminal tables, plots and the result folder."""
