// Branch and bound on the adjacency lists, for a subproblem too large for a matrix.
#pragma once

#include <cstdint>
#include <vector>

#include "graph/ranking.hpp"
#include "search/rung.hpp"

namespace qc {

// Grows the set outward from its root. Only vertices linked to a member are listed; the others
// are alike until no listed one is left. So a node costs what its neighbourhood holds.
class ListSearch {
 public:
  explicit ListSearch(const Ranked& graph) : graph_(graph) {}

  // Searches the sets of `branch`. Past the call's effort, hands back the rest.
  void run(const Branch& branch, Call& call);

 private:
  enum class State : std::uint8_t { open, member, dropped };

  void explore(int depth);
  void join(Vertex v);
  void leave();
  bool members_within_cap() const;
  bool within_budget();
  Vertex best_linked() const;
  bool members_connected() const;
  void hand_back() const;

  int need() const { return call_->rung.size - static_cast<int>(members_.size()); }
  bool is_open(Vertex v) const { return v < branch_.root && states_[v] == State::open; }

  Ranked graph_;
  Call* call_ = nullptr;
  Branch branch_;                // its `dropped` grows and shrinks with the path
  std::vector<Vertex> members_;  // the required, the root, then the others
  std::vector<Vertex> linked_;   // the vertices with a link to a member
  std::vector<Vertex> links_, with_links_;
  std::vector<State> states_;
  Count missing_ = 0;
  bool too_deep_ = false;
};

}  // namespace qc
