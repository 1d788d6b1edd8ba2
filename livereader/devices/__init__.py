"""Cameras, speakers, microphones and keys."""
