// Lower bounds on missing edges from a dual matrix. docs/inside/semidefinite.md has the proofs.
#pragma once

#include <vector>

#include "semidefinite/relaxation.hpp"

namespace qc::semidefinite {

// In edges. Each holds, with its rounding margin already taken off, once `certify` has passed.
struct Bounds {
  double overall = 0;
  std::vector<double> if_taken;
  std::vector<double> if_dropped;

  // Bounds that say nothing.
  explicit Bounds(int count) : if_taken(count), if_dropped(count) {}

  // Decides each candidate that has only one fate within budget.
  Fates fates(double budget) const;
};

// Needs 1 < needed < count. The budget only says which bounds are worth strengthening.
Bounds bounds_from(const Subproblem& problem, const Relaxation& relaxation, double budget,
                   Work& work);

// Whether the dual, with its shift, is semidefinite to within the margin that the bounds allow.
bool certify(const Relaxation& relaxation, Work& work);

}  // namespace qc::semidefinite
