// Branch and bound that writes a certificate. It propagates exactly as the checker does, so it
// needs to write only its branches.
#pragma once

#include "proof/steps.hpp"
#include "search/searcher.hpp"

namespace qc::proof {

// A searcher that writes its steps. It stops at any set that it finds, so its rung must have
// `first` set.
class Prover : public Searcher {
 public:
  // Propagates the node that must take some of `candidates`. What it takes joins `members`, and
  // what it decides leaves `candidates`. False if it is refuted.
  virtual bool propagate(const Rung& rung, Vertices& members, Vertices& candidates) = 0;
};

// `ego_cores` bounds the degeneracy of each vertex's inner neighbours.
std::unique_ptr<Prover> make_prover(const OrderedGraph& graph, std::span<const Vertex> ego_cores,
                                    InstructionSet instructions);

}  // namespace qc::proof
