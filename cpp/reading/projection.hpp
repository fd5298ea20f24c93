// The one-mode projection of a two-sided graph: rows that have enough columns in common are linked.
#pragma once

#include <span>
#include <vector>

#include "common/stop.hpp"
#include "graph/csr.hpp"

namespace qc {

struct Projected {
  std::vector<Vertex> firsts, seconds;
  std::vector<Vertex> shared;  // how many neighbours the two have in common
  std::size_t done = 0;        // how many of the rows were taken
};

// Links each of `rows` in turn to the smaller vertices with which it has at least `least` common
// neighbours. Returns early, between two rows, once it has `most_links`.
Projected project(Csr graph, std::span<const Vertex> rows, Vertex least, std::size_t most_links,
                  const StopFlag& stop);

}  // namespace qc
