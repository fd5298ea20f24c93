#include "weighted/series.hpp"

#include "weighted/demand.hpp"

namespace qc::weighted {

Series::Series(Graph& graph, bool overlap, const Params& params, Patience patience)
    : graph_(graph),
      overlap_(overlap),
      patience_(patience),
      searcher_(make_searcher(graph, params.instructions)),
      techniques_(params.techniques),
      is_met_(graph.size()),
      effort_left_(patience.first) {
  techniques_.partition = false;  // only the core has modules, and an anchor's sets may leave it
}

void Series::take(std::span<const Vertex> group) {
  overlap_ ? graph_.remove_edges(group) : graph_.remove_vertices(group);
}

void Series::begin(Rung rung) {
  rung_ = std::move(rung), rung_.first = false, queue_ = {};
  const Count least = Demand(rung_).weight;
  for (Vertex v = 0; v < graph_.size(); ++v) {
    const Count most = rung_.size * graph_.top(v, rung_.size - 1) / 2;
    if (most >= least) queue_.push({most, v});
  }
}

std::vector<Vertex> Series::next(const StopFlag& stop) {
  while (!queue_.empty() && !is_broken_) {
    const Bound highest = queue_.top();
    queue_.pop();
    if (is_whole(highest)) {
      queue_.push({highest.weight, highest.anchor});  // with overlap, it may anchor another
      take(highest.set);
      effort_left_ += patience_.a_group;
      return highest.set;
    }
    if (!graph_.is_removed(highest.anchor)) search(highest.anchor, stop);
  }
  return {};
}

bool Series::is_whole(const Bound& bound) const {
  const auto is_removed = [&](Vertex v) { return graph_.is_removed(v); };
  if (bound.set.empty() || std::ranges::any_of(bound.set, is_removed)) return false;
  Count weight = 0;
  for (std::size_t i = 0; i < bound.set.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) weight += graph_.weight(bound.set[i], bound.set[j]);
  }
  return weight == bound.weight;
}

void Series::search(Vertex anchor, const StopFlag& stop) {
  effort_left_ += patience_.a_search;
  Call call{rung_, Meter(effort_left_, stop)};
  call.techniques = techniques_;
  Branching task{{{anchor, kAnchored}}};
  searcher_->search(task, call);
  effort_left_ -= call.meter.effort();
  is_broken_ = !task.is_empty() || effort_left_ < 0 || stop.raised();
  std::vector<Vertex>& best = call.report.best;
  if (best.empty()) return;
  if (!is_met_[anchor]) effort_left_ += patience_.a_group;  // it is likely to spare a ladder
  for (const Vertex v : best) is_met_[v] = true;
  queue_.push({kFull * pairs(rung_.size) - call.report.missing, anchor, std::move(best)});
}

}  // namespace qc::weighted
