"""Read and write plain text that does not name its format: pictures, grids, and lists."""
