"""Who is operated, when, in what order, with whom, and why not."""
