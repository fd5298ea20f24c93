// A weighted graph as its searches see it.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "graph/ranking.hpp"

namespace qc::weighted {

using Weight = std::int32_t;  // in millionths, from −kFull to kFull
inline constexpr Weight kFull = 1'000'000;

struct Lists {
  std::vector<Count> offsets{0};
  std::vector<Vertex> targets;
  std::vector<Weight> weights;
};

// The graph on the vertices `original`, each numbered by its place there. Empty if stopped.
Lists renumber(const Csr& graph, std::span<const Weight> weights, std::span<const Vertex> original,
               const StopFlag& stop);

// Vertices are numbered by rank. The lists hold edges of either sign, and a pair with no edge
// weighs 0. A vertex's *strength* in a set is the sum of its weights to the others.
class Graph : public Csr {
 public:
  // The innermost vertices are the *core*, whose sets are searched together and not by their roots.
  // It has at least `least_core`, and more for as long as each is linked to a share of those before
  // it: there, a neighbourhood is no smaller a problem than the core itself.
  static constexpr Vertex kLargestCore = 16'384;  // finding modules may take the square
  static constexpr int kDenseShare = 4;

  // If it is stopped, it must not be searched.
  Graph(const Csr& lists, std::span<const Weight> weights, Vertex least_core, const StopFlag& stop);

  // Calls `visit(neighbour, weight)` for each edge, or for each to a lower rank.
  template <class Visit>
  void each_edge(Vertex v, Visit visit) const {
    for (Count i = offsets[v]; i < offsets[v + 1]; ++i) visit(targets[i], weights_[i]);
  }
  template <class Visit>
  void each_inner_edge(Vertex v, Visit visit) const {
    const Count end = offsets[v] + inner_degrees_[v];
    for (Count i = offsets[v]; i < end; ++i) visit(targets[i], weights_[i]);
  }
  // The same for each to a rank below `end`. Returns how many there are.
  template <class Visit>
  Count each_edge_below(Vertex v, Vertex end, Visit visit) const {
    Count i = offsets[v];
    for (; i < offsets[v + 1] && targets[i] < end; ++i) visit(targets[i], weights_[i]);
    return i - offsets[v];
  }
  std::span<const Weight> weights() const { return weights_; }
  Vertex inner_degree(Vertex v) const { return inner_degrees_[v]; }

  Weight weight(Vertex v, Vertex u) const {
    const auto near = neighbours(v);
    const auto found = std::ranges::lower_bound(near, u);
    return found != near.end() && *found == u ? weights_[offsets[v] + (found - near.begin())] : 0;
  }

  // Calls `visit(neighbour, weight)` for the positive edges, the heaviest first, while it is true.
  template <class Visit>
  void each_heaviest(Vertex v, Visit visit) const {
    for (Count i = starts_[v], end = ends_[v]; i < end; ++i) {
      if (!visit(heaviest_[i], static_cast<Weight>(sums_[i + 1] - sums_[i]))) return;
    }
  }
  std::span<const Vertex> heaviest(Vertex v) const {
    return std::span(heaviest_).subspan(starts_[v], ends_[v] - starts_[v]);
  }

  // The most that `count` edges of v weigh together, and of any one vertex.
  Count top(Vertex v, int count) const {
    return sums_[std::min(starts_[v] + count, ends_[v])] - sums_[starts_[v]];
  }
  Count top(int count) const { return tops_[std::min<Count>(count, std::ssize(tops_) - 1)]; }

  Vertex core_size() const { return static_cast<Vertex>(modules_.size()); }
  // See modules.hpp.
  int module_of(Vertex v) const { return modules_[v]; }

  // For a graph that no other thread reads. A vertex that is removed keeps its edges, but joins no
  // set. The positive edges among `members` come to weigh 0.
  void remove_vertices(std::span<const Vertex> members);
  void remove_edges(std::span<const Vertex> members);
  bool is_removed(Vertex v) const { return is_removed_[v]; }

 private:
  void sort_by_weight(const StopFlag& stop);
  Vertex find_core_size(Vertex least) const;

  std::span<const Weight> weights_;
  std::vector<Weight> own_weights_;  // a copy, once an edge is removed
  std::vector<bool> is_removed_;
  std::vector<Vertex> inner_degrees_, heaviest_;
  std::vector<Count> starts_{0}, ends_, sums_{0},
      tops_{0};  // `sums_` runs on through all the lists
  std::vector<int> modules_;
};

}  // namespace qc::weighted
