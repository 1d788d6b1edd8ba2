"""Draws segment displays and trains the two networks that read them. See docs/recognition.md."""
