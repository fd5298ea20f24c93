#include "blocks/screening.hpp"

#include "blocks/limits.hpp"

namespace qc::blocks {

// If two rows need not share a column, a dive reads the whole graph at each depth.
Count entry_price(const Rung& rung, Count arcs) {
  constexpr Count kArcsAnEffort = 100;
  const Terms& terms = *rung.block;
  const Share slack = terms.demand ? terms.demand->member_slack : Share{};
  if (2 * (rung.budget - rung.below) < terms.width || 2 * slack.numerator < slack.denominator)
    return 0;
  return terms.height * arcs / kArcsAnEffort;
}

void Screening::advance(Count effort) {
  for (const Count end = effort_ + effort; is_open_ && effort_ < end && !stop_.raised();) {
    target_ = std::max(least_, primal_.value() + 1);
    goals_ = heights_.next_goals(target_);
    is_open_ = !goals_.empty() && settles(goals_[0]);
  }
}

// Whether it bounds the goal's height by the target, or else raises the incumbent to the target.
bool Screening::settles(const Goal& goal) {
  LowerBounds& bounds = heights_.lower_bounds;
  if (!bounds.refutes(goal)) {
    const OrientedGraph& graph = primal_.graph(goal.side);
    Rung rung = bounds.rung(goal, graph.layout);
    if (entry_price(rung, std::ssize(graph.targets)) >= patience_) return false;
    rung.first = true;
    const Vertex roots =
        goal.height == graph.layout.required_rows
            ? 1
            : first_below(graph, 0, graph.layout.free_rows, Limits(rung).least_degree);
    Report report = search_(goal.side, rung, Branching{{}, roots - 1, -1, roots}, patience_);
    effort_ += report.effort, nodes_ += report.nodes;
    if (!report.best.empty()) {
      ++rungs_;
      primal_.offer_found(goal, std::move(report.best));
      return primal_.value() >= target_;
    }
    if (!report.rest.empty() || stop_.raised()) return false;
    ++rungs_;
    if (!goal.demand) bounds.prove(goal.shape(), goal.budget + 1);
  }
  heights_.prove(goal.side, goal.height, target_ - 1);
  return true;
}

}  // namespace qc::blocks
