"""What is said next: decisions without devices or clocks."""
