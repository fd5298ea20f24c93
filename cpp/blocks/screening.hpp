// One pass that settles all the heights whose goals are easy.
#pragma once

#include <functional>

#include "blocks/heights.hpp"
#include "blocks/primal.hpp"
#include "search/task.hpp"

namespace qc::blocks {

// Most goals are refuted in less time than it takes to hand one to the pool. So each gets a short
// search on the calling thread, until one resists.
class Screening {
 public:
  // Runs one slice of a task, on the graph of a side.
  using Search = std::function<Report(int side, const Rung&, const Task&, Count effort)>;

  // Its target is `least`, or to beat the incumbent if that is more. A goal may take `patience`.
  Screening(Heights& heights, Primal& primal, Search search, Count least, Count patience,
            const StopFlag& stop)
      : heights_(heights),
        primal_(primal),
        search_(std::move(search)),
        least_(least),
        patience_(patience),
        stop_(stop) {}

  // Works for about this much effort, unless a goal resists or no height is left.
  void advance(Count effort);

  bool is_open() const { return is_open_; }
  // Those of the height that resisted, if any did, and the target that they are for.
  const std::vector<Goal>& goals() const { return goals_; }
  Count target() const { return target_; }

  Count effort() const { return effort_; }
  Count rungs() const { return rungs_; }
  Count nodes() const { return nodes_; }

 private:
  bool settles(const Goal& goal);

  Heights& heights_;
  Primal& primal_;
  const Search search_;
  const Count least_, patience_;
  const StopFlag& stop_;
  std::vector<Goal> goals_;
  Count target_ = 0, effort_ = 0, rungs_ = 0, nodes_ = 0;
  bool is_open_ = true;
};

// The effort before a search first comes to an end of its tree, if that is much. The graph has
// so many `arcs`.
Count entry_price(const Rung& rung, Count arcs);

}  // namespace qc::blocks
