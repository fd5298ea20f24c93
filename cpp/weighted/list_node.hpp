// A node of the branch and bound that needs no matrix, and so may be of any size.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "weighted/demand.hpp"

namespace qc::weighted {

// It has the matrix's rules, on each vertex's list of heaviest edges. Between two candidates, a
// negative weight is taken for 0. Each step is noted, so that it can be taken back.
class ListNode {
 public:
  explicit ListNode(const Graph& graph) : graph_(graph) {}

  void begin(const Subproblem& problem, Meter& meter);
  void end();

  // False if the vertex is no candidate, or its group has given enough.
  bool take(Vertex v, Meter& meter);
  void drop(Vertex v);
  std::size_t steps() const { return steps_.size(); }
  void go_back_to(std::size_t steps);

  // Shrinks the candidates until the rules gain little. False if no set is within the budget.
  // Unless it `may_take`, it only drops.
  bool reduce(Call& call, bool may_take);
  // After `reduce`: the candidate that is linked best to the members, and of equals the richest.
  Vertex best_linked() const;

  const Subproblem& problem() const { return problem_; }
  Count weight() const { return weight_; }
  // After a `reduce` that may not take, in half weights: the most that a candidate adds outside its
  // group, and the least that a group must add.
  Count outside(Vertex v) const { return outside_[v]; }
  Count wanted_of(Side side) const { return wanted_[side]; }
  bool is_in(Vertex v, Side side) const { return states_[v] == side; }
  bool is_candidate(Vertex v) const { return states_[v] <= kFar; }

 private:
  // Beside the two sides.
  static constexpr std::uint8_t kMember = 2, kOut = 3;

  struct Step {
    Vertex vertex;
    Side side;
  };

  void admit(Vertex v, Meter& meter);
  void tidy();
  std::array<Count, 2> prospects(Vertex v, Meter& meter) const;
  bool apply_cap(Call& call);
  bool apply_heaviest(Call& call, bool may_take);
  bool apply_rest(Call& call);
  bool apply_reach(Meter& meter);

  const Graph& graph_;
  Subproblem problem_;  // its groups may list vertices that have gone, until `tidy`
  Count weight_ = 0;
  std::vector<Step> steps_;
  std::vector<std::uint8_t> states_;
  std::vector<Count> links_;             // each vertex's weight to the members
  std::vector<Count> outside_, values_;  // a candidate's share of the bound, in half weights
  std::array<Count, 2> wanted_{};
  std::vector<Count> sorted_;
  std::vector<Vertex> queue_;
};

}  // namespace qc::weighted
