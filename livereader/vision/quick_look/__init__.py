"""A look at a camera's frame that takes a moment: where print lies, whether it reads, and its largest lines."""
