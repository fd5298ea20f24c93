// Branch and bound on the adjacency lists, for a subproblem too large for a matrix.
#pragma once

#include <cstdint>
#include <vector>

#include "graph/ranking.hpp"
#include "search/call.hpp"

namespace qc {

// Grows the set outward from its root. Only vertices linked to a member are listed; the others
// are alike until no listed one is left. So a node costs what its neighbourhood holds.
class ListSearch {
 public:
  explicit ListSearch(const OrderedGraph& graph) : graph_(graph) {}

  void run(const Branch& branch, Call& call);

  // See depth_first.hpp. There is one node, which each step changes in place.
  bool settle(int depth);
  Vertex take(int depth);
  bool drop(int depth, Vertex v, std::vector<Vertex>& dropped);
  void list(int, std::vector<Vertex>&) const {}

 private:
  enum class State : std::uint8_t { open, member, dropped };

  struct Level {
    std::size_t dropped = 0;  // how many vertices were, when its child was made
    Vertex unlinked = 0;      // no earlier vertex is open
    int links = 0;            // of its last choice
    std::size_t next = 0;     // in `linked_`: no earlier open vertex has so many links
  };

  void set_state(Vertex v, State state);
  void reopen(std::size_t dropped);
  void join(Vertex v);
  void leave();
  bool members_within_cap() const;
  bool within_budget();
  bool is_listed_elsewhere() const;
  Vertex best_linked(Level& level);

  int need() const { return call_->rung.size - static_cast<int>(members_.size()); }
  bool is_open(Vertex v) const { return v < root_ && states_[v] == State::open; }

  OrderedGraph graph_;
  Call* call_ = nullptr;
  Vertex root_ = 0;
  int non_neighbours_ = Branch::kAny;
  std::vector<Level> levels_;
  std::vector<Vertex> dropped_;
  std::vector<Vertex> members_;     // the required, the root, then the others
  std::vector<Vertex> linked_;      // the vertices with a link to a member
  std::vector<Vertex> links_;       // of each vertex, to the members
  std::vector<Vertex> with_links_;  // how many open vertices have each number of links, from 1 up
  std::vector<State> states_;
  Count missing_ = 0;
};

}  // namespace qc
