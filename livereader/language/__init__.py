"""Words and sentences: repair, sentence ends and spoken forms."""
