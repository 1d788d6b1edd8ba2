"""Putting files into stored books, and taking their pages out again."""
