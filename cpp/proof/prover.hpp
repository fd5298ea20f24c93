// The certifying search by counting: propagation exactly as the checker's, and branches written
// out.
#pragma once

#include <memory>

#include "common/stop.hpp"
#include "graph/ranking.hpp"
#include "proof/steps.hpp"
#include "simd/path.hpp"

namespace qc::proof {

// A node that still needs steps, as the decisions that lead to it.
struct OpenNode {
  int strangers = 0;
  Vertices taken, dropped;
};

// A root whose steps are not all written. A slice of it goes on where the last one ended.
struct OpenRoot {
  Vertex root = 0;
  bool begun = false;
  bool too_large = false;      // for the format
  std::vector<OpenNode> open;  // in the order that their steps are due
  Vertices vertices;           // of those nodes, in rising order

  bool done() const { return begun && !too_large && open.empty(); }
};

// One thread's working memory.
class Prover {
 public:
  virtual ~Prover() = default;

  // The next root, of first, first − stride and so on, that may need steps. Negative if none.
  virtual Vertex next_root(const Rung& rung, Vertex first, Vertex stride) const = 0;

  // Writes the root's next steps, for about this much effort.
  virtual Slice advance(const Rung& rung, OpenRoot& root, Count effort, const StopFlag& stop) = 0;

  // Propagates the node that must take some of `candidates`. What it takes joins `members`, and
  // what it decides leaves `candidates`. False if it is refuted.
  virtual bool propagate(const Rung& rung, Vertices& members, Vertices& candidates) = 0;
};

// `ego_cores` bounds the degeneracy of each vertex's inner neighbours.
std::unique_ptr<Prover> make_prover(const Ranked& graph, std::span<const Vertex> ego_cores,
                                    Path path);

// Roots from `next` down, in strides. Each has `patience`, and is then set aside with its steps.
struct Sweep {
  Vertex next = 0, stride = 1;
  std::vector<std::pair<OpenRoot, std::string>> hard;

  Slice advance(Prover& prover, const Rung& rung, Count effort, Count patience,
                const StopFlag& stop);
};

}  // namespace qc::proof
