"""A run as a list of events. Every view is drawn from these."""
