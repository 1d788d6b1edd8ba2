"""Short text, said as it comes into view."""
