"""Open, decompress and decode files, and write files safely."""
