"""The things that every floor speaks of: graphs, γ, questions, results, runs and errors."""
