"""The questions that the user can ask, and the seeded query that they share."""
