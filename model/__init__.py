"""The values, errors and limits that every other layer uses. This layer imports no other."""
