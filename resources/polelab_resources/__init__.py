"""Presets, icons and the built-in guide."""
