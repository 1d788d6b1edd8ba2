"""What frames show by themselves: motion, sharpness, and whether two are of the same thing."""
