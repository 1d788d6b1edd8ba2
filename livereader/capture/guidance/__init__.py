"""Whether a view can be read, and what to tell the person who holds it."""
