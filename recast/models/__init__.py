"""Physics models: one folder each, whose `model.py` holds one subclass of `base.Model`."""
