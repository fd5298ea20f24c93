"""The types that every layer shares: graphs, γ, questions, results, runs and errors."""
