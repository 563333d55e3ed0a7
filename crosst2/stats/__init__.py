"""The Python implementation: arrays in, frozen result objects out."""
