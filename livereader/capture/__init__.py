"""Deciding, from a camera's frames, what to tell the person and when to take the page. No devices and no clocks."""
