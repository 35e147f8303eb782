"""The windows, sound, figures and command line of Polelab. Nothing in here is public API."""

VERSION = "1.0.0"
