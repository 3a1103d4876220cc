"""A reader for each format in `reading.READERS`, one for plain tables, and the parsing that they share."""
