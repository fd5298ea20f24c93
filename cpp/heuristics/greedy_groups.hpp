// A whole list of groups at the cost of its members' edges, with no order, ladder or bound.
#pragma once

#include <cstdint>
#include <functional>
#include <queue>
#include <span>
#include <tuple>
#include <vector>

#include "common/stop.hpp"
#include "graph/csr.hpp"

namespace qc {

// Grows each group from a *seed*, by the vertex with the most weight to it: its *pull*.
//
// An edge is *strong* if its ends are dense enough as a pair. Every group has one, and the vertex
// with the most of them left is the next seed.
class GreedyGroups {
 public:
  // At one size: the most that a set may miss and still grow, the most that a group may miss, and
  // the most that one of its members may.
  using Limits = std::tuple<Count, Count, Count>;

  struct Terms {
    Count unit, strong;  // the weight of a full edge, and the least of a strong one
    int min_size;
    bool overlap, connected;
    std::function<Limits(int size)> limits;
  };

  // With no `weights`, each edge weighs 1. The arrays must outlive it.
  GreedyGroups(const Csr& graph, std::span<const std::int32_t> weights, Terms terms);

  // Takes a group's vertices away, or with `overlap` its edges of positive weight.
  void take(std::span<const Vertex> group);
  // Takes the next group and returns it. Empty if there is none, or it is stopped.
  std::vector<Vertex> next(const StopFlag& stop);

 private:
  enum class State : std::uint8_t { kFar, kNear, kMember, kDropped, kTaken };

  Count weight(Count arc) const;
  bool is_free(Vertex v) const { return states_[v] <= State::kNear; }
  Limits limits(int size);
  Vertex strong_edges(Vertex v) const;
  Vertex next_seed(const StopFlag& stop);
  std::vector<Vertex> grow(Vertex seed, const StopFlag& stop);
  void pull_by(Vertex member, int sign);
  Vertex most_pulled();

  const Csr graph_;
  const std::span<const std::int32_t> weights_;
  const Terms terms_;
  std::vector<Limits> limits_;  // by size, as far as they have been asked for
  std::vector<State> states_;
  std::vector<bool> is_spent_;  // for each arc, with `overlap`
  std::vector<Count> pulls_;    // zero between groups
  std::vector<Vertex> near_, ties_;
  // Each vertex's last count of strong edges, which only falls, and its number negated.
  std::priority_queue<std::pair<Vertex, Vertex>> seeds_;
  Vertex counted_ = 0, seed_ = -1;
};

}  // namespace qc
