"""The shrinking methods, one per file. They know no problem and no file format."""
