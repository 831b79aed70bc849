"""Reading what users write: text files, YAML, quantities with units, schemas and run cards."""
