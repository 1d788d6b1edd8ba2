"""Functions on arrays that turn a picture into lines of text."""
