// The heuristics' front door.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "graph/ranking.hpp"
#include "heuristics/records.hpp"
#include "search/rung.hpp"
#include "simd/path.hpp"

namespace qc {

struct ClimbSettings {
  int pinned = 0;     // this many of the start's first vertices never leave
  int pool = 256;     // how many vertices, beside the start's, may join
  int patience = 30;  // swaps without a gain, at one size, before going on to the next
  std::uint64_t seed = 0;
};

// For each size: the most that a set may miss, and the most that any one member may.
struct MemberRule {
  std::vector<Count> budgets, caps;
};

// Looks for good sets of every size, and offers them to the records. One thread's working memory.
class Scout {
 public:
  virtual ~Scout() = default;

  // Peels the *ego* of each root from `first` on that has no promise yet: the root and its inner
  // neighbours, if these may hold a group of least degree `min_degree`. Writes a bound on their
  // degeneracy to `ego_cores`, and the edges of the largest qualifying set to `promise`. Returns
  // the first root that it did not reach.
  virtual Vertex survey(Vertex first, Vertex min_degree, Records& records,
                        std::span<Vertex> ego_cores, std::span<Vertex> promise, Meter& meter) = 0;

  // The largest qualifying set that peeling the root's ego meets.
  virtual std::vector<Vertex> peel_ego(Vertex root, Records& records) = 0;

  // Tabu search from `start` through the sizes above and below. Returns its largest qualifying set.
  virtual std::vector<Vertex> climb(std::span<const Vertex> start, const ClimbSettings& settings,
                                    Records& records, Meter& meter) = 0;

  // The same under a member rule. Empty if it meets no qualifying set.
  virtual std::vector<Vertex> climb_under_rule(std::span<const Vertex> start,
                                               const ClimbSettings& settings,
                                               const MemberRule& rule, Meter& meter) = 0;
};

std::unique_ptr<Scout> make_scout(const Ranked& graph, Path path);

}  // namespace qc
