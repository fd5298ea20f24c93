// Refutes a rung with no cap and no branching, where the graph is made of dense regions with few
// edges between them.
#pragma once

#include <vector>

#include "graph/ranking.hpp"
#include "search/rung.hpp"

namespace qc::counting {

struct Verdict {
  bool refuted = false;
  std::vector<Vertex> obstacle;  // if not, the region that may hold a set, if one was met
  Count effort = 0;
};

// Uses only the rung's size, budget and floors. The graph must be ranked whole.
Verdict refute(const Ranked& graph, const Rung& rung, Count effort, const StopFlag& stop);

}  // namespace qc::counting
