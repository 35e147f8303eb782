"""Filters as roots and gain, and what can be computed from them."""
