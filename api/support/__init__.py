"""What the commands share: reading their arguments, checking their results, and wording them."""
