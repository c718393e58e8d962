"""The changing grid: directions, containers of cells, a shape, and a square that walks on it."""
