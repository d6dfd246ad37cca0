"""The content of the Worked examples and Learn pages."""
