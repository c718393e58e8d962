"""How a picture is written. Each module turns a `Figure` or a `Playback` into one file format."""
