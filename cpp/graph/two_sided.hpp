// Whether a graph is bipartite.
#pragma once

#include <vector>

#include "graph/csr.hpp"

namespace qc {

// Breadth first, each vertex takes the side opposite to the one that reached it. Most graphs that
// are not two-sided show an edge within a side after a few lists.
inline bool is_two_sided(const Csr& graph) {
  std::vector<signed char> side(graph.size());  // 0 until reached, then 1 or −1
  std::vector<Vertex> queue;
  for (Vertex root = 0; root < graph.size(); ++root) {
    if (side[root]) continue;
    side[root] = 1;
    queue.assign(1, root);
    for (std::size_t next = 0; next < queue.size(); ++next) {
      const Vertex v = queue[next];
      for (const Vertex w : graph.neighbours(v)) {
        if (side[w] == side[v]) return false;
        if (side[w]) continue;
        side[w] = static_cast<signed char>(-side[v]);
        queue.push_back(w);
      }
    }
  }
  return true;
}

}  // namespace qc
