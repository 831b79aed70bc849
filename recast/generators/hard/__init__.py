"""Any one or two new particles from two partons, at leading order."""
