"""What a building is, and the structural model that follows from it. Plain data."""
