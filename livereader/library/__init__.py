"""Stored books, and their export."""
