"""Set-up, samples and measurements. None of it is installed with the package."""
