"""When a page is taken: each one once, as it is turned or held up."""
