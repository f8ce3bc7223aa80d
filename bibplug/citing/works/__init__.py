"""What can be said of a work from its entry alone, under any style and in any list."""
