// Groups of one size after another, each the heaviest in what the earlier ones left.
#pragma once

#include <memory>
#include <queue>
#include <tuple>

#include "engine/params.hpp"
#include "weighted/searcher.hpp"

namespace qc::weighted {

// Weights seldom tie, so a ladder for each level would be one for each group.
//
// Every set has an *anchor*: a member that is at least as strong as the average. A queue bounds the
// sets of each anchor, and taking a group away breaks no bound. So if the highest bound is the
// weight of a set that is still whole, that is the next group. If not, one anchor is searched.
class Series {
 public:
  // The effort that it may take at first, and what each search and each new group add to that.
  struct Patience {
    Count first, a_search, a_group;
  };

  // It takes the groups out of `graph`: their vertices, or with `overlap` their edges.
  Series(Graph& graph, bool overlap, const Params& params, Patience patience);

  void take(std::span<const Vertex> group);

  // Turns to the sets of this rung, which has at least two vertices and no required ones.
  void begin(Rung rung);

  // Takes the heaviest set that is left. It is empty if there is none, or the series is broken.
  std::vector<Vertex> next(const StopFlag& stop);

  // Whether a search was cut short, so that the series cannot go on.
  bool is_broken() const { return is_broken_; }

 private:
  struct Bound {
    Count weight;
    Vertex anchor;
    std::vector<Vertex> set{};  // that had this weight, once the anchor is searched

    // A set comes before a mere bound that it meets, or each tie would be searched first.
    auto key() const { return std::tuple(weight, set.size(), -anchor); }
    bool operator<(const Bound& other) const { return key() < other.key(); }
  };

  bool is_whole(const Bound& bound) const;
  void search(Vertex anchor, const StopFlag& stop);

  Graph& graph_;
  const bool overlap_;
  const Patience patience_;
  const std::unique_ptr<Searcher> searcher_;
  Techniques techniques_;
  Rung rung_;
  std::priority_queue<Bound> queue_;
  std::vector<bool> is_met_;  // whether a vertex was in any set that was found
  Count effort_left_;
  bool is_broken_ = false;
};

}  // namespace qc::weighted
