"""The early universe: one thermal bath, one thermal average and one stiff solver. It knows no model and no event."""
