"""Output floors: for the whole bank, and by exposure class."""
