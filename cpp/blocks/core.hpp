// The (α, β)-core of a two-sided graph.
#pragma once

#include <vector>

#include "graph/csr.hpp"

namespace qc::blocks {

inline constexpr Vertex kOutside = -1;

// Each vertex's degree in the largest subgraph in which every v has `least(v)` links, or kOutside.
template <class Least>
std::vector<Vertex> core_degrees(const Csr& graph, Least least) {
  // The vertices with enough links come first, and the others last. No branch could be predicted.
  std::vector<Vertex> degrees(graph.size()), order(graph.size()), peeled;
  Count arcs_outside = 0;
  Vertex inside = 0;
  for (Vertex v = 0; v < graph.size(); ++v) {
    const Vertex degree = graph.degree(v), outside = -(degree < least(v));  // kOutside, or 0
    degrees[v] = degree | outside, arcs_outside += degree & outside;
    order[inside] = order[graph.size() - 1 - (v - inside)] = v, inside += 1 + outside;
  }

  // The links between the two are discounted from whichever end has less to read.
  const std::span<const Vertex> kept(order.data(), inside);
  if (2 * arcs_outside > std::ssize(graph.targets)) {
    for (const Vertex v : kept) {
      for (const Vertex u : graph.neighbours(v)) degrees[v] -= degrees[u] == kOutside;
    }
  } else {
    for (const Vertex v : std::span(order).subspan(inside)) {
      for (const Vertex u : graph.neighbours(v)) degrees[u] -= degrees[u] > 0;
    }
  }

  for (const Vertex v : kept) {
    if (degrees[v] < least(v)) degrees[v] = kOutside, peeled.push_back(v);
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
