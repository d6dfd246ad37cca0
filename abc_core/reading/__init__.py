"""Files and tables, as people really save them."""
