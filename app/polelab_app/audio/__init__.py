"""Live sound. The engine runs in a process of its own, and imports no Qt."""
