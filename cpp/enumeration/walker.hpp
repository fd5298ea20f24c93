// One thread's walk down the tree of all quasi-cliques: Uno's reverse search.
//
// Removing the member that misses most never lowers a set's density, so what is left qualifies
// too. Call it the set's parent; among equal members, the one of the lowest rank is removed. That
// makes the qualifying sets a tree, which is walked with no record of where one has been.
//
// A vertex's *cost* is the number of members that it misses as it joins. It then misses the most,
// and the next to join must miss no fewer: along a path from the root, costs never fall.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "enumeration/inner_matrix.hpp"

namespace qc {

// Which sets a walk is after, and how it may prune.
struct Goal {
  Vertex size = 1;             // of the smallest set wanted
  std::vector<Count> budgets;  // by size, the most missing edges; no set is past the end
  bool maximal_only = false;
  bool edge_bound = false;
  bool candidate_bound = false;
  bool connected_only = false;  // which prunes nothing: a connected set's parent may not be
  // By size, as far as it goes: the walk leaves out the sets whose newest member costs less.
  std::vector<Vertex> least_costs{};

  Count budget(Vertex at) const { return at < std::ssize(budgets) ? budgets[at] : -1; }
  Vertex least_cost(Vertex at) const { return at < std::ssize(least_costs) ? least_costs[at] : 0; }
};

// Sets, end to end.
struct SetList {
  std::vector<Vertex> members, sizes;
};

// A set as its members, the newest last. It stands for its whole subtree.
using Subtree = std::vector<Vertex>;

// Aligned so that the counters of two threads never share a cache line.
class alignas(128) Walker {
 public:
  // `goal` may be raised between steps.
  Walker(const InnerMatrix& graph, std::span<const Vertex> cores, const Goal& goal);

  bool idle() const { return path_.size() == 1; }
  void begin(const Subtree& branch);
  // Visits the next set, or backs out of a finished one.
  void step();
  void abandon() {
    while (!idle()) pop();
  }
  // Hands over a subtree that has not been begun, from as near the root as there is one.
  std::optional<Subtree> give_away();

  SetList found;
  Count visits = 0;
  Count effort = 0;     // roughly, in list entries read
  Count dry_since = 0;  // the effort at which it last found a set

 private:
  struct Candidate {
    Vertex vertex, cost;
  };
  // A set on the path from the empty one.
  struct Node {
    Vertex vertex = -1, cost = 0;  // of the last to join
    Count missing = 0;
    Vertex core = 0;  // the least core number of a member
    // Its candidates are all vertices that have a link to it and cost at most `reach`.
    Vertex reach = -2;
    std::size_t first_candidate = 0, first_child = 0, next_child = 0, end_child = 0;
  };

  Vertex size() const { return static_cast<Vertex>(path_.size() - 1); }
  Vertex misses(Vertex member) const;
  std::span<const Candidate> candidates() const;

  Node extended(Vertex v) const;
  void visit(Vertex v);
  void report();
  void push(const Node& node);
  void pop();
  void inherit_candidates();
  void gather_candidates();
  void list_children(Vertex dearest);
  bool is_child(Candidate candidate) const;

  Vertex dearest_step(const Node& node, Vertex size) const;
  template <class Cost>
  bool candidates_suffice(const Node& node, Vertex size, Cost cost_of);
  bool is_overshadowed();

  const InnerMatrix& graph_;
  std::span<const Vertex> cores_;
  const Goal& goal_;
  std::vector<Vertex> links_;  // each vertex's neighbours in the set; far below 0 for a member
  std::vector<Node> path_;
  std::vector<Candidate> candidates_;  // a stack, with a part for each node of the path
  std::vector<Vertex> children_;       // likewise
  std::vector<Vertex> tally_;
};

}  // namespace qc
