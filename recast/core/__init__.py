"""What every layer uses: units, errors, text, tables, columns, random numbers and the plug-in catalogue."""
