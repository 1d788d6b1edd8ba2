"""Scoring the reader on made pages and on labelled pictures."""
