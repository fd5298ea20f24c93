// A *hint* is a certificate's semidefinite step: a relaxation's multipliers in whole numbers, with
// what the checker will conclude from them.
#pragma once

#include <optional>

#include "proof/steps.hpp"
#include "semidefinite/relaxation.hpp"

namespace qc::proof {

struct Hint {
  std::string steps;
  bool refutes = false;
  semidefinite::Fates fates;
};

// Empty if Q, with its shift, is not positive definite, or if the search is stopped. Coarse
// rounding shortens the file, so entries are rounded until the bound loses about `leeway` edges.
std::optional<Hint> make_hint(const semidefinite::Subproblem& problem,
                              const semidefinite::Relaxation& relaxation, Count budget,
                              double leeway, InstructionSet instructions, semidefinite::Work& work);

}  // namespace qc::proof
