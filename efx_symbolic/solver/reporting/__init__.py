"""What the user gets: the result, its welfare, its steps in words and its certificate."""
