// What a rung implies for the rows and the columns of its blocks.
#pragma once

#include "search/rung.hpp"

namespace qc::blocks {

// Where a demand leaves the width open, a block may have more columns than the `width` that the
// budget is about. `cap` and `budget` hold for those, and the other limits for the whole block.
struct Limits {
  explicit Limits(const Rung& rung)
      : height(rung.block->height),
        width(rung.block->width),
        least_width(width),
        budget(rung.budget),
        cap(std::min<Count>(budget - rung.below, width)),
        required_cap(width) {
    Count column = budget - rung.lower_bound(height);
    if (const std::optional<Demand>& demand = rung.block->demand) {
      least_width = demand->least_width, least_edges = demand->least_edges;
      member_slack = demand->member_slack;
      has_one_width = least_width == demand->most_width;
      if (!has_one_width) column = demand->allowed(Count{height} * demand->most_width);
      if (has_one_width) required_cap = member_slack.of(width);
      cap = std::min(cap, required_cap);
    }
    required_column_cap = member_slack.of(height);
    column_cap = std::clamp<Count>(column, -1, required_column_cap);
    blanks = column_cap >= height ? width : width - least_width;
    // Two rows share all columns but those that either misses, by the caps or by the member rule.
    const Count of_two = std::min(2 * cap, budget - rung.lower_bound(std::max(height - 2, 0)));
    shared = std::max(width - of_two, least_width - member_slack.of(2 * Count{least_width}));
    least_degree = std::max<int>(width - cap, least_links(least_width));
  }

  // By the member rule, the fewest links of a row in a block of at least so many columns.
  int least_links(int columns) const {
    return member_slack.is_whole() ? 0 : columns - member_slack.of(columns);
  }

  int height, width, least_width;
  Count budget, least_edges = 0;
  Count cap, required_cap;              // the most that a free row may miss, and a required one
  int column_cap, required_column_cap;  // the same for columns
  int blanks;                           // how many columns may have no edge
  Count shared;                         // the fewest columns that two free rows have in common
  int least_degree;                     // the fewest links of a free row
  Share member_slack;
  bool has_one_width = true;
};

}  // namespace qc::blocks
