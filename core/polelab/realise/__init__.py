"""What a processor makes of a filter: word length, scaling and FIR equivalents."""
