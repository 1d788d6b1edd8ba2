"""Matching a question by what it means: the sentence model, and the weighing of its signals with the others."""
