// A partition of the core into modules: groups whose own weights stand out from the rest.
#pragma once

#include <vector>

#include "weighted/graph.hpp"

namespace qc::weighted {

// The module of each of the first `count` vertices. Any partition is sound, and one that follows
// the weights makes for sharp bounds. Stored branches name modules, so a change here must raise
// BRANCH_VERSION, and it depends on the graph alone.
std::vector<int> find_modules(const Graph& graph, Vertex count, const StopFlag& stop);

}  // namespace qc::weighted
