"""Equations and worked steps, as data."""
