"""The fields of a block in, the input that each is read as out, by its header and its first cells."""
