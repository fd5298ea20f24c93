// Branch and bound on the doubly non-negative relaxation.
#pragma once

#include <atomic>
#include <optional>
#include <utility>
#include <vector>

#include "common/stop.hpp"
#include "graph/csr.hpp"
#include "semidefinite/cache.hpp"
#include "semidefinite/relaxation.hpp"
#include "simd/instruction_set.hpp"

namespace qc::semidefinite {

// Two dense matrices of this order take 72 MB.
inline constexpr int kMostCandidates = 3000;

// The chosen, and the candidates.
using Branch = std::pair<std::vector<Vertex>, std::vector<Vertex>>;

// Lets a later call go on with a branch at full speed. It holds hints only, and proves nothing.
struct WarmStart {
  std::optional<Relaxation> relaxation;
  std::vector<double> history;  // the bound's estimate after each round on this node
  size_t bytes_waiting = 0;     // held by the warm starts of the branches that come after it
  bool is_root = false;         // its relaxation has no parent, and has yet to lose a candidate

  size_t bytes() const { return relaxation ? relaxation->bytes() : 0; }
};

// Is there a set of `size` vertices in `branch` that misses at most `budget` edges?
struct Question {
  Branch branch;
  int size;
  Count budget;
  Count below;                      // without any one candidate, a set still misses at least this
  Count effort;                     // in units of about a microsecond
  bool rounding;                    // whether to look for sets before the leaves
  std::optional<Count> member_cap;  // the most that any member may miss
  bool connected;                   // by edges of positive weight
  bool cuts;                        // whether the relaxation gains triangle inequalities
  Weights weights;                  // with them, all that is missed is counted in their units
  const std::atomic<Count>* shared_budget = nullptr;   // which other threads may lower
  std::vector<std::vector<Vertex>>* listed = nullptr;  // if it is set, it gets every set
};

struct Answer {
  std::vector<Vertex> best;  // empty if no set within budget was found
  Count missing = 0;         // by `best`
  // If any set within budget beats `best`, one of the best such sets is in one of these.
  std::vector<Branch> unfinished;
  std::vector<WarmStart> starts;  // one for each unfinished branch
  std::vector<Count> bounds;      // no set of that branch that is within budget misses less
  Count effort = 0;
};

// Makes at least one round of steps, and may pause within a node.
Answer search(const Csr& graph, const Question& question, WarmStart start, const StopFlag& stop,
              Team& team, RelaxationCache& cache, InstructionSet instructions);

}  // namespace qc::semidefinite
