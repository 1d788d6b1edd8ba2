"""From pieces of print to blocks, tables, pairs and one order. It needs no pixels and no recogniser."""
