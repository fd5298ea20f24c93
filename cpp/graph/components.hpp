// Connected components.
#pragma once

#include <algorithm>
#include <vector>

#include "common/stop.hpp"
#include "graph/csr.hpp"

namespace qc {

// How many vertices the largest has. Once stopped, how many the graph has.
inline Vertex largest_component(const Csr& graph, const StopFlag& stop) {
  std::vector<bool> seen(graph.size());
  std::vector<Vertex> stack;
  Vertex largest = 0, unseen = graph.size();
  for (Vertex first = 0; unseen > largest; ++first) {
    if (seen[first]) continue;
    seen[first] = true;
    Vertex count = 0;
    for (stack = {first}; !stack.empty(); ++count) {
      if (stop.raised()) return graph.size();
      const Vertex v = stack.back();
      stack.pop_back();
      for (const Vertex u : graph.neighbours(v)) {
        if (!seen[u]) stack.push_back(u);
        seen[u] = true;
      }
    }
    largest = std::max(largest, count);
    unseen -= count;
  }
  return largest;
}

}  // namespace qc
