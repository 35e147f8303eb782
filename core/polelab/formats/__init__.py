"""Text and files: design files, imported coefficients and exported code."""
