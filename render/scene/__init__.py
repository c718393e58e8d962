"""What a picture shows. These modules lay a document out as a `Figure`, for any file format."""
