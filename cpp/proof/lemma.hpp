// The certifying search by the semidefinite bound, over all the sets within some vertices.
#pragma once

#include <optional>

#include "proof/prover.hpp"
#include "semidefinite/bound.hpp"

namespace qc::proof {

class Lemma {
 public:
  // `vertices` are in rising order.
  Lemma(const Csr& graph, Rung rung, Vertices vertices, InstructionSet instructions)
      : graph_(graph),
        rung_(std::move(rung)),
        vertices_(std::move(vertices)),
        instructions_(instructions) {}

  bool done() const { return vertices_.empty() && open_.empty(); }

  // The memory that its relaxations take.
  std::size_t bytes() const;

  // Writes the next steps, for about this much effort.
  Report advance(Prover& prover, Count effort, const StopFlag& stop, Team& team);

 private:
  struct Node {
    semidefinite::Subproblem problem;
    std::optional<semidefinite::Relaxation> relaxation;
    std::vector<double> history;  // of its bound, round by round
  };
  class Turn;

  Csr graph_;
  Rung rung_;
  Vertices vertices_;  // emptied once the first slice has written them
  InstructionSet instructions_;
  std::vector<Node> open_;  // the last is due next
};

}  // namespace qc::proof
