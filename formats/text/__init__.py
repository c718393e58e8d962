"""Plain text without a header that names its format: pictures, grids, and lists of cells or moves."""
