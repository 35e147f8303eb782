"""Writing a filter, or the taps of an FIR equivalent, for other tools to run."""
