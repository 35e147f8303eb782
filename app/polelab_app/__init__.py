"""The windows, sound, figures and command line of Polelab. Nothing in here is public API."""
