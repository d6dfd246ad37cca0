"""Many seeded runs of several algorithms, and honest tables of them."""
