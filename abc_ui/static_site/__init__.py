"""ABC Lab as static files: the app's own pages, run by Python in the visitor's browser."""
