// The shapes that a better block could have, and the goals that would find it.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "blocks/terms.hpp"

namespace qc::blocks {

using Shape = std::array<Count, 2>;  // a count for the left side, and one for the right

// Do some `height` vertices of one side and `width` of the other miss at most `budget`? With a
// `demand`, that is only what the rows of any block that meets the demand have in common.
struct Goal {
  int side = 0, height = 0, width = 0;
  Count budget = 0;
  std::optional<Demand> demand{};

  Shape shape() const { return side == 0 ? Shape{height, width} : Shape{width, height}; }
};

// A block's *rows* are its shorter side, and its *value* is its edges, or its height if it is to be
// balanced. A *target* is a value that is to be reached, or proven to be out of reach.
struct Shapes {
  Shape least{}, most{}, required{};  // members
  Share slack;                        // these three are as in a `Demand`
  Count k = 0;
  Share member_slack;
  bool is_balanced = false;
  int square_side = 0;  // whose vertices are the rows of a square block

  // The most that a block of so many cells may miss.
  Count allowed(Count cells) const { return slack.of(cells) + k; }
  Count value(int height, Count edges) const { return is_balanced ? height : edges; }

  // About the height of a square block that just reaches the target.
  int square(Count target) const {
    return is_balanced ? std::min(target, Count{greatest_height()})
                       : std::min<double>(std::sqrt(double(cells_for(target))), greatest_height());
  }

  Count least_height(int side, Count target) const {
    return is_balanced ? std::max({least[0], least[1], target}) : least[side];
  }
  int greatest_height() const { return std::min(most[0], most[1]); }

  // What a block of so many rows must be to reach the target, unless no width can.
  std::optional<Demand> demand(int side, int height, Count target) const {
    if (height < least_height(side, target) || height > greatest_height()) return std::nullopt;
    const Count edges = is_balanced ? 0 : target;
    const Count widest = is_balanced ? height : most[!side];
    const Count narrowest = std::max(
        {least[!side], Count{height} + (side != square_side), (edges + height - 1) / height});
    if (narrowest > widest) return std::nullopt;
    return Demand{int(narrowest), int(widest), edges, slack, k, member_slack};
  }

  // One goal without a demand, that the rows of every block that meets this demand reach.
  //
  // Its width is the greatest at which a block that has the edges is surely dense enough. A
  // narrower block keeps its edges as columns are added. A wider one has the edges if it is dense
  // enough, and dropping its worst columns makes it no less dense.
  Goal filter(int side, int height, const Demand& demand) const {
    const int width = std::clamp<__int128>(cells_for(demand.least_edges + k) / height,
                                           demand.least_width, demand.most_width);
    Goal goal{side, height, width, budget(height, width, demand)};
    if (width < demand.most_width) goal.budget = std::max(goal.budget, of_best(goal, demand));
    return goal;
  }

  // If the first of these is out of reach, no block meets the demand, and so one search most often
  // does for all. Otherwise some block does just if another is reached, or if there is no other.
  std::vector<Goal> goals(int side, int height, const Demand& demand) const {
    std::vector<Goal> all{filter(side, height, demand)};
    const int width = all[0].width;
    if (!member_slack.is_whole() || required[!side] > 0) {
      all[0].demand = demand;  // a block may no longer qualify without its worst column
    } else if (width < demand.most_width) {
      for (const int each : {width, width + 1})
        all.push_back({side, height, each, budget(height, each, demand)});
    }
    return all;
  }

 private:
  // The most cells of which so many edges are a large enough share.
  __int128 cells_for(Count edges) const {
    return __int128{edges} * slack.denominator / (slack.denominator - slack.numerator);
  }

  Count budget(Count height, Count width, const Demand& demand) const {
    return std::min(allowed(height * width), height * width - demand.least_edges);
  }

  // The most that the best columns of a wider block miss, as many as the goal has.
  Count of_best(const Goal& goal, const Demand& demand) const {
    const Count height = goal.height, width = goal.width;
    if (const Count held = required[!goal.side]) {  // these stay, and may miss every row
      return std::min(held * height + allowed(height * (width - held)),
                      allowed(height * demand.most_width));
    }
    // If these missed more, so would they and the next best column, which are dense enough.
    const Count of_wider = allowed(height * (width + 1));
    return of_wider - (of_wider + width) / (width + 1);
  }
};

}  // namespace qc::blocks
