"""Made-up letters, packets and notices, with questions about them in everyday wording."""
