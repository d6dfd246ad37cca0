"""A run or a comparison as a file. In each of them, a user's text stays text."""
