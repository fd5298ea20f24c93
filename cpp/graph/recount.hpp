// What a result shows of its set, counted from the graph at the cost of the members' degrees. It
// shares no code with the searches, whose answers it checks.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/csr.hpp"

namespace qc {

// Sorts `vertices`, and returns whether they are distinct vertices of a graph that has so many.
bool sort_as_set(std::vector<Count>& vertices, Count vertex_count);

// A set, in a graph that has a weight for each target, or none.
struct VertexSet {
  Csr graph;
  std::span<const std::int32_t> weights;
  std::span<const Count> members;  // rising; a member is known by its place here

  bool is_positive(Count arc) const { return weights.empty() || weights[arc] > 0; }
};

// The edges within a set: a matrix if that is small beside the members' degrees, and else a list.
struct InnerLinks {
  std::vector<Count> degrees;
  std::vector<Vertex> graph_degrees;
  bool is_matrix = false;
  std::vector<std::uint8_t> bits;     // a row for each member, packed as by numpy.packbits
  std::vector<Vertex> pairs;          // i and then j for each edge, with i < j, sorted
  std::vector<std::int32_t> weights;  // of the edges in that order, even beside a matrix
  Count edges = 0;
  bool is_connected = true;  // by edges of positive weight
};

InnerLinks inner_links(const VertexSet& set);

// The outsiders that have the most positive weight to a set, the heaviest first.
struct OuterLinks {
  std::vector<Vertex> outsiders;
  std::vector<Vertex> pairs;  // the outsider's place and then the member's, for each link
  std::vector<std::int32_t> weights;
};

OuterLinks outer_links(const VertexSet& set, std::size_t most_outsiders, Count most_links);

}  // namespace qc
