"""Between finding and reading: regions go through the layout, and come back as strips in reading order."""
