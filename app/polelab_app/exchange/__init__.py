"""The dialogs that take in filters from other tools, and hand code over to them."""
