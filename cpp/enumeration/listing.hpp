// All the sets of one rung, from the kernel of the exact search, a slice at a time.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "engine/params.hpp"
#include "enumeration/inner_matrix.hpp"
#include "enumeration/walker.hpp"
#include "search/searcher.hpp"

namespace qc {

class Listing {
 public:
  Listing(const InnerMatrix& graph, std::span<const Vertex> inner_degrees, int threads)
      : graph_(graph), ordered_{graph, inner_degrees}, searchers_(threads) {}

  // Turns to this rung, and returns the task of all its sets. They have one of the `reach`
  // innermost vertices for a root, and the densest roots come first.
  Branching begin(Rung rung, Vertex reach, const Params& params) {
    rung_ = std::move(rung), params_ = params, ++number_;
    ego_cores_.resize(graph_.size());
    std::ranges::transform(ordered_.inner_degrees, ego_cores_.begin(),
                           [](Vertex degree) { return degree - 1; });
    return {{}, 0, 1, reach};
  }

  // Searches a slice of a task, leaves the rest in it, and returns the effort. The slice is short,
  // as its `sets` wait in memory. Threads may do this at once, each under its own number.
  Count advance(int thread, Branching& task, const StopFlag& stop, std::vector<Subtree>& sets) {
    std::unique_ptr<Searcher>& searcher = searchers_[thread];
    if (!searcher) searcher = make_searcher(ordered_, ego_cores_, params_.instructions);
    Call call{rung_, Meter(params_.shortest_slice, stop), number_};
    call.techniques = params_.techniques, call.listed = &sets;
    searcher->search(task, call);
    for (Subtree& set : sets) put_newest_last(set);
    return call.meter.effort();
  }

  // In the walk's tree, the newest member is the one that misses most, and of those the innermost.
  // The order of the others does not matter.
  void put_newest_last(Subtree& set) const {
    const auto links_and_rank = [&](Vertex v) {
      return std::pair(std::ranges::count_if(set, [&](Vertex u) { return graph_.adjacent(v, u); }),
                       v);
    };
    auto newest = set.begin();
    auto least = links_and_rank(*newest);
    for (auto member = newest + 1; member != set.end(); ++member) {
      if (const auto own = links_and_rank(*member); own < least) least = own, newest = member;
    }
    std::rotate(newest, newest + 1, set.end());
  }

 private:
  const InnerMatrix& graph_;
  const OrderedGraph ordered_;
  std::vector<Vertex> ego_cores_;
  std::vector<std::unique_ptr<Searcher>> searchers_;  // one for each thread that has needed one
  Rung rung_;
  Params params_{};
  Count number_ = 0;  // of the rung, as `Call::search`
};

}  // namespace qc
