"""Lower bounds with certificates: the paper's earth-mover bound, placed or over translations."""
