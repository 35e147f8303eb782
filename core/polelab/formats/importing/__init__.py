"""Taking in filters that were made with other tools."""

from polelab.formats.importing.reading import Reading, only_reading, readings

__all__ = ["Reading", "only_reading", "readings"]
