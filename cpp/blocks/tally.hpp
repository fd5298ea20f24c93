// Counts of links from some vertices of one side to the other side.
#pragma once

#include <memory>
#include <vector>

#include "common/meter.hpp"

namespace qc::blocks {

// Calls visit(v, its neighbours) for each vertex. In a large graph most of the time would go on
// waiting for the lists, so they are fetched ahead.
template <class Visit>
void each_list(const Csr& graph, std::span<const Vertex> vertices, Visit visit) {
  constexpr std::size_t kAhead = 6;
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    if (i + 2 * kAhead < vertices.size())
      __builtin_prefetch(&graph.offsets[vertices[i + 2 * kAhead]]);
    if (i + kAhead < vertices.size())
      __builtin_prefetch(graph.neighbours(vertices[i + kAhead]).data());
    visit(vertices[i], graph.neighbours(vertices[i]));
  }
}

// The cost of a count is the lists that it reads, and not the size of the graph.
class Tally {
 public:
  explicit Tally(Vertex size) : counts_(size), linked_(new Vertex[size + 1]) {}

  void clear() {
    for (const Vertex v : linked()) counts_[v] = 0;
    count_ = 0;
  }

  // Counts those of a rising list that are below `end`.
  void add(std::span<const Vertex> list, Vertex end, Meter& meter) {
    const Vertex* at = list.data();
    std::size_t count = count_;
    for (const Vertex* const last = at + list.size(); at != last && *at < end; ++at) {
      const Vertex v = linked_[count] = *at;
      count += counts_[v]++ == 0;
    }
    count_ = count;
    meter.add(4 + (at - list.data()));
  }

  void count(const Csr& graph, std::span<const Vertex> from, Meter& meter) {
    count(graph, from, graph.size(), meter);
  }
  void count(const Csr& graph, std::span<const Vertex> from, Vertex end, Meter& meter) {
    clear();
    each_list(graph, from, [&](Vertex, std::span<const Vertex> list) { add(list, end, meter); });
  }

  int operator[](Vertex v) const { return counts_[v]; }
  std::span<const Vertex> linked() const { return {linked_.get(), count_}; }

 private:
  std::vector<int> counts_;
  std::unique_ptr<Vertex[]> linked_;
  std::size_t count_ = 0;
};

}  // namespace qc::blocks
