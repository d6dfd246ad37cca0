"""The content of the Worked examples page."""
