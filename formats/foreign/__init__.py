"""The file formats of other tools, with one module for each."""
