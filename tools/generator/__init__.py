"""Made-up pages whose every word, block and relation is known, for training and scoring the layout."""
