// The part of a graph outside of which no vertex adds more than so many edges to a set.
#pragma once

#include <algorithm>
#include <vector>

#include "common/meter.hpp"
#include "graph/ranking.hpp"

namespace qc {

// Each edge is *owned* by one of its ends. If every vertex outside a part owns at most `most`
// edges, and owns all its edges into the part, then a set has at most `most` edges for each member
// outside, beside the edges among its members inside.
//
// The vertices that own too many, with all that they reach along owned edges, are such a part. It
// shrinks when a path from one of them to a vertex with room is reversed. Dinic's method reverses
// all such paths, as for the densest subgraph (Goldberg 1984; Kowalik 2006).
class DensePart {
 public:
  // In degeneracy order, each vertex begins with the edges to its inner neighbours. So those
  // outside the innermost core that own few enough are never touched.
  DensePart(const OrderedGraph& graph, Vertex most, Meter& meter)
      : graph_(graph), most_(most), meter_(meter), count_(graph.size()) {
    while (count_ > 0 && graph.inner_degrees[count_ - 1] <= most) --count_;
    loads_.assign(graph.inner_degrees.begin(), graph.inner_degrees.begin() + count_);
    is_owned_.resize(graph.offsets[count_]);
    for (Vertex v = 0; v < count_; ++v)
      std::fill_n(is_owned_.begin() + graph.offsets[v], loads_[v], true);
  }

  // In rising order. If it is stopped, this is a larger part than it could be.
  std::vector<Vertex> vertices() {
    while (search_from_overloaded() && !meter_.stopped()) {
      next_arcs_.assign(graph_.offsets.begin(), graph_.offsets.begin() + count_);
      for (Vertex v = 0; v < count_ && !meter_.stopped(); ++v) {
        while (loads_[v] > most_ && reverse_path(v)) {
        }
      }
    }
    std::ranges::sort(reached_);
    return reached_;
  }

 private:
  static constexpr Vertex kUnreached = -1;

  // Breadth first, along owned edges. True if it reaches a vertex with room.
  bool search_from_overloaded() {
    levels_.assign(count_, kUnreached);
    reached_.clear();
    for (Vertex v = 0; v < count_; ++v) {
      if (loads_[v] > most_) levels_[v] = 0, reached_.push_back(v);
    }
    bool has_room = false;
    for (std::size_t next = 0; next < reached_.size(); ++next) {
      const Vertex v = reached_[next];
      has_room |= loads_[v] < most_;
      for (Count arc = graph_.offsets[v]; is_inside(v, arc); ++arc) {
        const Vertex u = graph_.targets[arc];
        if (is_owned_[arc] && levels_[u] == kUnreached)
          levels_[u] = levels_[v] + 1, reached_.push_back(u);
      }
      meter_.add(20 + 4 * Count{graph_.degree(v)});  // with the paths that follow
    }
    return has_room;
  }

  // Depth first, one level down at each step. An arc that has failed is not tried again.
  bool reverse_path(Vertex start) {
    for (path_.assign(1, start); loads_[path_.back()] >= most_;) {
      const Vertex v = path_.back();
      Count& arc = next_arcs_[v];
      while (is_inside(v, arc) &&
             !(is_owned_[arc] && levels_[graph_.targets[arc]] == levels_[v] + 1))
        ++arc;
      if (is_inside(v, arc)) {
        path_.push_back(graph_.targets[arc]);
        continue;
      }
      path_.pop_back();
      if (path_.empty()) return false;
      ++next_arcs_[path_.back()];
    }
    for (std::size_t i = 1; i < path_.size(); ++i) {
      const Vertex from = path_[i - 1], to = path_[i];
      const auto back = graph_.neighbours(to);
      is_owned_[next_arcs_[from]] = false;
      is_owned_[graph_.offsets[to] + (std::ranges::lower_bound(back, from) - back.begin())] = true;
    }
    --loads_[start], ++loads_[path_.back()];
    meter_.add(30 * std::ssize(path_));
    return true;
  }

  bool is_inside(Vertex v, Count arc) const {
    return arc < graph_.offsets[v + 1] && graph_.targets[arc] < count_;
  }

  const OrderedGraph graph_;
  const Vertex most_;
  Meter& meter_;
  Vertex count_;
  std::vector<Vertex> loads_, levels_, reached_, path_;
  std::vector<Count> next_arcs_;
  std::vector<std::uint8_t> is_owned_;  // for each arc: whether its tail owns the edge
};

}  // namespace qc
