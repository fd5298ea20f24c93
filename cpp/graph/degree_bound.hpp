// A lower bound on what a set misses, from degrees alone.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "graph/csr.hpp"

namespace qc {

// Raises `lower_bounds[s]`, for sizes s from 0 to at most the graph's. A set has at most half as
// many edges as its members' degrees sum to, and no s degrees sum to more than the s greatest.
// That says more than cores do in a nearly regular graph.
inline void raise_by_degrees(std::span<const Count> offsets, std::vector<Count>& lower_bounds) {
  const auto bound = [](Count size, Count degrees) { return size * (size - 1) / 2 - degrees / 2; };
  const Count most = std::ssize(lower_bounds) - 1;
  // The greatest degrees take a pass over the graph, and give no more than the first ones do.
  bool may_rise = false;
  for (Count s = 1; s <= most; ++s) may_rise |= bound(s, offsets[s]) > lower_bounds[s];
  if (!may_rise) return;

  std::vector<Vertex> degrees(offsets.size() - 1);
  for (std::size_t v = 0; v < degrees.size(); ++v) {
    degrees[v] = static_cast<Vertex>(offsets[v + 1] - offsets[v]);
  }
  std::partial_sort(degrees.begin(), degrees.begin() + most, degrees.end(), std::greater{});
  Count sum = 0;
  for (Count s = 1; s <= most; ++s) {
    sum += degrees[s - 1];
    lower_bounds[s] = std::max(lower_bounds[s], bound(s, sum));
  }
}

}  // namespace qc
