# Each entry is self.tables["name"] in search.py. The file may be CSV or YAML from HEPData, or a spreadsheet's CSV.
format: 1
vertex:
  file: efficiency.csv
  outside: zero  # beyond the table's range: zero, hold (the end value) or error
