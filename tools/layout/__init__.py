"""Training the network that scores the relations between pieces of print."""
