"""The back ends, which encode a `Figure` (or, for the player, a `Playback`) in a file format."""
