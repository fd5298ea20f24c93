#include "graph/recount.hpp"

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <new>
#include <numeric>
#include <stdexcept>
#include <tuple>

namespace qc {
namespace {

struct Free {
  void operator()(Vertex* memory) const { std::free(memory); }
};
using Places = std::unique_ptr<Vertex[], Free>;

// For each vertex, its place among the members counted from 1, or 0. In a large graph, calloc
// leaves most of that memory untouched.
Places places_of(const VertexSet& set) {
  Places places(static_cast<Vertex*>(std::calloc(set.graph.size() + 1ul, sizeof(Vertex))));
  if (!places) throw std::bad_alloc();
  Vertex place = 0;
  for (const Count v : set.members) {
    if (v < 0 || v >= set.graph.size()) throw std::out_of_range("a member is not in the graph");
    places[v] = ++place;
  }
  return places;
}

// Calls `visit(place, arc)` for each arc that leaves a member.
template <class Visit>
void for_each_arc(const VertexSet& set, Visit visit) {
  for (Vertex place = 0; place < std::ssize(set.members); ++place) {
    const Count v = set.members[place], end = set.graph.offsets[v + 1];
    for (Count arc = set.graph.offsets[v]; arc < end; ++arc) visit(place, arc);
  }
}

// Counts the connected pieces of a set, by union-find.
class Pieces {
 public:
  explicit Pieces(Vertex size) : parents_(size), count_(size) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  void join(Vertex a, Vertex b) {
    if (count_ == 1) return;
    a = root(a), b = root(b);
    parents_[b] = a;
    count_ -= a != b;
  }
  Vertex count() const { return count_; }

 private:
  Vertex root(Vertex v) {
    while (parents_[v] != v) v = parents_[v] = parents_[parents_[v]];
    return v;
  }

  std::vector<Vertex> parents_;
  Vertex count_;
};

}  // namespace

bool sort_as_set(std::vector<Count>& vertices, Count vertex_count) {
  std::sort(vertices.begin(), vertices.end());
  return vertices.empty() || (vertices.front() >= 0 && vertices.back() < vertex_count &&
                              std::ranges::adjacent_find(vertices) == vertices.end());
}

InnerLinks inner_links(const VertexSet& set) {
  const Places places = places_of(set);
  const Count size = std::ssize(set.members), row_bytes = (size + 7) / 8;
  InnerLinks links;
  links.degrees.resize(size);
  Count arcs = 0;
  for (const Count v : set.members) {
    arcs += links.graph_degrees.emplace_back(set.graph.degree(static_cast<Vertex>(v)));
  }
  links.is_matrix = size * size < 8 * arcs;
  if (links.is_matrix) links.bits.resize(size * row_bytes);

  Pieces pieces(static_cast<Vertex>(size));
  for_each_arc(set, [&](Vertex i, Count arc) {
    const Vertex j = places[set.graph.targets[arc]] - 1;
    if (j < 0) return;
    ++links.degrees[i];
    if (links.is_matrix) links.bits[i * row_bytes + j / 8] |= 0x80 >> j % 8;
    if (j < i) return;
    ++links.edges;
    if (!links.is_matrix) links.pairs.insert(links.pairs.end(), {i, j});
    if (!set.weights.empty()) links.weights.push_back(set.weights[arc]);
    if (set.is_positive(arc)) pieces.join(i, j);
  });
  links.is_connected = pieces.count() <= 1;
  return links;
}

OuterLinks outer_links(const VertexSet& set, std::size_t most_outsiders, Count most_links) {
  struct Outsider {
    Vertex vertex, links = 0;
    Count weight = 0;
  };
  std::vector<Outsider> outsiders;
  const Places places = places_of(set);  // an outsider gets its own place, negated
  for_each_arc(set, [&](Vertex, Count arc) {
    const Vertex u = set.graph.targets[arc];
    if (places[u] > 0 || !set.is_positive(arc)) return;
    if (places[u] == 0) {
      outsiders.push_back({u});
      places[u] = -static_cast<Vertex>(outsiders.size());
    }
    Outsider& outsider = outsiders[-places[u] - 1];
    ++outsider.links;
    outsider.weight += set.weights.empty() ? 1 : set.weights[arc];
  });
  for (const Outsider& each : outsiders) places[each.vertex] = 0;

  const auto last = outsiders.begin() + std::min(most_outsiders, outsiders.size());
  std::partial_sort(outsiders.begin(), last, outsiders.end(), [](const auto& a, const auto& b) {
    return std::tie(b.weight, a.vertex) < std::tie(a.weight, b.vertex);
  });
  OuterLinks links;
  for (auto each = outsiders.begin(); each != last && each->links <= most_links; ++each) {
    most_links -= each->links;
    links.outsiders.push_back(each->vertex);
    places[each->vertex] = -static_cast<Vertex>(links.outsiders.size());
  }
  for_each_arc(set, [&](Vertex member, Count arc) {
    const Vertex place = places[set.graph.targets[arc]];
    if (place >= 0 || !set.is_positive(arc)) return;
    links.pairs.insert(links.pairs.end(), {-place - 1, member});
    if (!set.weights.empty()) links.weights.push_back(set.weights[arc]);
  });
  return links;
}

}  // namespace qc
