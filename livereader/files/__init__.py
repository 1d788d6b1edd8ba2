"""Pictures, PDFs and text files as people have them."""
