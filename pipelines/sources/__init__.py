"""From a user's files to raw tables: the archive and one reader per format."""
