"""The one reader of spreadsheets and delimited text that every source shares."""
