"""matplotlib figures. None of them touches pyplot or the global settings."""
