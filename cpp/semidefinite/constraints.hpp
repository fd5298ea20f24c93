// What a set must obey besides its budget: the member rule, and being connected.
#pragma once

#include <optional>
#include <vector>

#include "semidefinite/subproblem.hpp"
#include "semidefinite/work.hpp"

namespace qc::semidefinite {

struct Constraints {
  Csr graph;
  Weights weights;
  std::optional<Count> member_cap;  // the most that any member may miss
  bool connected;                   // by edges of positive weight

  bool any() const { return member_cap || connected; }
  bool admit(const std::vector<Vertex>& set, Work& work) const;
  // Decides candidates that the constraints leave one fate. Returns false if they leave no set.
  bool propagate(const Subproblem& problem, Fates& fates, Work& work) const;
  // Whether a set that obeys them still does with candidate `pivot` in place of candidate `v`.
  bool survive_swap(const Subproblem& problem, int pivot, int v) const;
};

}  // namespace qc::semidefinite
