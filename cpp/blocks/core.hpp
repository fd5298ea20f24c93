// The (α, β)-core of a two-sided graph.
#pragma once

#include <vector>

#include "graph/csr.hpp"

namespace qc::blocks {

inline constexpr Vertex kOutside = -1;

// Each vertex's degree in the largest subgraph in which every v has `least(v)` links, or kOutside.
template <class Least>
std::vector<Vertex> core_degrees(const Csr& graph, Least least) {
  std::vector<Vertex> degrees(graph.size()), peeled;
  Count arcs_outside = 0;
  for (Vertex v = 0; v < graph.size(); ++v) {
    const Vertex degree = graph.degree(v);
    degrees[v] = degree < least(v) ? kOutside : degree;
    arcs_outside += degree < least(v) ? degree : 0;
  }

  // The links to those first vertices are discounted from whichever end has less to read.
  const bool most_are_outside = 2 * arcs_outside > std::ssize(graph.targets);
  for (Vertex v = 0; v < graph.size(); ++v) {
    if ((degrees[v] == kOutside) == most_are_outside) continue;
    for (const Vertex u : graph.neighbours(v)) {
      most_are_outside ? degrees[v] -= degrees[u] == kOutside : degrees[u] -= degrees[u] > 0;
    }
  }

  for (Vertex v = 0; v < graph.size(); ++v) {
    if (degrees[v] != kOutside && degrees[v] < least(v)) degrees[v] = kOutside, peeled.push_back(v);
  }
  for (std::size_t next = 0; next < peeled.size(); ++next) {
    for (const Vertex u : graph.neighbours(peeled[next])) {
      if (degrees[u] != kOutside && --degrees[u] < least(u))
        degrees[u] = kOutside, peeled.push_back(u);
    }
  }
  return degrees;
}

}  // namespace qc::blocks
