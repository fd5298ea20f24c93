// The densest set of each size in a tiny graph, by trying every subset.
#pragma once

#include <array>
#include <cstdint>
#include <stdexcept>
#include <vector>

#include "graph/csr.hpp"

namespace qc {

inline constexpr Vertex kMostForSubsets = 20;  // vertices, so that a byte holds a count of edges

struct DensestSubset {
  std::uint32_t members = 0;  // a bit for each vertex
  int edges = -1;
};

// For each size from 0 to the graph's. Of equally dense sets it gives the one of lowest bits.
inline std::vector<DensestSubset> densest_subsets(const Csr& graph) {
  const Vertex count = graph.size();
  if (count > kMostForSubsets) throw std::length_error("too many vertices to try every subset");
  std::vector<DensestSubset> densest(count + 1);
  densest[0].edges = 0;
  // By a subset's bits: its edges, its size, and its links to the vertex in hand.
  std::vector<std::uint8_t> edges(std::size_t{1} << count), sizes(edges), links(edges);
  for (Vertex last = 0; last < count; ++last) {
    std::array<std::uint8_t, kMostForSubsets> is_linked{};
    for (const Vertex other : graph.neighbours(last)) is_linked[other] = 1;
    for (Vertex other = 0; other < last; ++other) {
      for (std::uint32_t bit = 1u << other, rest = 0; rest < bit; ++rest)
        links[bit + rest] = links[rest] + is_linked[other];
    }
    for (std::uint32_t bit = 1u << last, rest = 0; rest < bit; ++rest) {
      const int own = edges[rest] + links[rest], size = sizes[rest] + 1;
      edges[bit + rest] = own, sizes[bit + rest] = size;
      if (own > densest[size].edges) densest[size] = {bit + rest, own};
    }
  }
  return densest;
}

}  // namespace qc
