"""What a file's bytes are: text in some encoding, or a known format that is not read."""
