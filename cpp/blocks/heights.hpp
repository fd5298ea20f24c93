// What is proven of the blocks of each height, and which height is to be bounded next.
#pragma once

#include <map>
#include <numeric>

#include "blocks/lower_bounds.hpp"

namespace qc::blocks {

class Heights {
 public:
  // On a block's value, by the side that its rows are on and by their number.
  using UpperBounds = std::map<std::pair<int, int>, Count>;

  Heights(const Shapes& shapes, LowerBounds& bounds)
      : lower_bounds(bounds), shapes_(shapes), tallest_(shapes_.greatest_height()) {
    rule_out_tall_blocks();
  }

  // Those that a block may have its rows on.
  std::vector<int> sides() const {
    std::vector<int> own{shapes_.square_side};
    if (!shapes_.is_balanced) own.push_back(!shapes_.square_side);
    std::erase_if(own, [&](int side) { return shapes_.least_height(side, 0) > tallest_; });
    return own;
  }

  // It is −1 if there is no block.
  Count upper_bound() const {
    Count most = -1;
    for (const int side : sides()) {
      for (Count height = shapes_.least_height(side, 0); height <= tallest_; ++height)
        most = std::max(most, bound(side, height));
    }
    return most;
  }

  const UpperBounds& proven() const { return proven_; }

  void prove(int side, int height, Count most) {
    proven_[{side, height}] = std::min(most, bound(side, height));
    rule_out_tall_blocks();
  }

  // The goals of a height that may reach the target, or none if no height is left. The best block
  // is most often of the least height, so that comes first. Then the narrowest, whose ladder bounds
  // all greater widths.
  std::vector<Goal> next_goals(Count target) {
    std::vector<Goal> narrowest;
    const auto consider = [&](int side, Count first, Count last, int step) {
      for (Count height = first; step * height <= step * last; height += step) {
        if (bound(side, height) < target) continue;
        if (const std::optional<Demand> demand = shapes_.demand(side, height, target)) {
          std::vector<Goal> goals = shapes_.goals(side, height, *demand);
          if (narrowest.empty() || goals[0].width < narrowest[0].width) narrowest.swap(goals);
          return;
        }
        proven_[{side, height}] = target - 1;
      }
    };
    for (const int side : sides()) {
      const Count least = shapes_.least_height(side, 0);
      consider(side, least, least, 1);
    }
    if (!narrowest.empty()) return narrowest;
    for (const int side : sides()) {
      const Count least = shapes_.least_height(side, 0);
      const Count middle =
          std::max<Count>(least + 1, std::min(shapes_.square(target), tallest_ + 1));
      consider(side, middle, tallest_, 1), consider(side, middle - 1, least + 1, -1);
    }
    return narrowest;
  }

  LowerBounds& lower_bounds;

 private:
  Count bound(int side, int height) const {
    const auto found = proven_.find({side, height});
    return found != proven_.end() ? found->second
                                  : shapes_.value(height, lower_bounds.edge_count());
  }

  // A block is no denser than its best square, if that need hold no required vertex.
  void rule_out_tall_blocks() {
    const auto is_too_sparse = [&](Count height) {
      const Shape square{height, height};
      const bool is_free = shapes_.required == Shape{0, 0};
      return (is_free ? lower_bounds.at(square) : lower_bounds.by_degrees(square)) >
             shapes_.allowed(height * height);
    };
    if (!is_too_sparse(tallest_)) return;
    int open = 0, closed = tallest_;
    while (closed - open > 1) {
      const int middle = std::midpoint(open, closed);
      (is_too_sparse(middle) ? closed : open) = middle;
    }
    tallest_ = open;
  }

  const Shapes shapes_;
  int tallest_;
  UpperBounds proven_;
};

}  // namespace qc::blocks
