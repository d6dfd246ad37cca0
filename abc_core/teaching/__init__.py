"""The words and the questions that are drawn from a recorded run."""
