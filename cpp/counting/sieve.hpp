// Removes the vertices whose neighbourhoods cannot bring a set enough edges.
#pragma once

#include <span>
#include <vector>

#include "graph/csr.hpp"
#include "runtime/pool.hpp"

namespace qc::counting {

// A set *exceeds* if its size is `first` or more, and it has more than most_edges[size] edges. No
// set of a size below `first` may have more than that.
struct Ceiling {
  std::vector<Count> most_edges;
  int first;
};

struct Sifted {
  std::vector<Vertex> vertices;
  Count effort = 0;
};

// Given `vertices` that hold every smallest set that exceeds, returns fewer that still do. They are
// in rising order, and under 2¹⁶. The outcome does not depend on the number of threads.
Sifted sift(const Csr& graph, std::vector<Vertex> vertices, const Ceiling& ceiling, Count effort,
            Pool& pool, const StopFlag& stop);

}  // namespace qc::counting
