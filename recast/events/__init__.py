"""The columnar event record, the sources that fill it, and its cache."""
