// The front door of the weighted kernel and heuristics. All amounts are in millionths.
#pragma once

#include "heuristics/scout.hpp"
#include "search/searcher.hpp"
#include "weighted/graph.hpp"

namespace qc::weighted {

// The graph must outlive these.
std::unique_ptr<Searcher> make_searcher(const Graph& graph, Path path);
std::unique_ptr<Scout> make_scout(const Graph& graph, Path path);

}  // namespace qc::weighted
