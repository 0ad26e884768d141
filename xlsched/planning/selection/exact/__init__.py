"""The search that settles what reshuffling cannot: it finds a table or proves there is none."""
