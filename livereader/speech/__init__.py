"""Voices and command listeners."""
