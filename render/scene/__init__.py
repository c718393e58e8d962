"""The content of a picture. These modules lay out a document as a `Figure`, whatever the file format."""
