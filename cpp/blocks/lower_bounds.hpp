// What is proven of f(left, right): the fewest edges that a block of that shape misses.
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <numeric>
#include <vector>

#include "blocks/shapes.hpp"
#include "search/rung.hpp"

namespace qc::blocks {

class LowerBounds {
 public:
  struct Fact {
    Shape shape;
    Count missing;
  };

  // The blocks hold so many `required` vertices of each side. The `degrees` of each side fall.
  LowerBounds(std::array<std::vector<Vertex>, 2> degrees, Shape required)
      : degrees_(std::move(degrees)), required_(required) {
    for (const int side : {0, 1}) {
      sums_[side].reserve(degrees_[side].size() + 1), sums_[side].push_back(0);
      for (const Vertex degree : degrees_[side]) sums_[side].push_back(sums_[side].back() + degree);
    }
  }

  // No member has more links than its degree, or than the other side has members.
  Count by_degrees(Shape shape) const {
    Count edges = shape[0] * shape[1];
    for (const int side : {0, 1}) {
      const std::vector<Vertex>& degrees = degrees_[side];
      const Count count = std::min(shape[side], std::ssize(degrees)), facing = shape[!side];
      const auto end = degrees.begin() + count;
      const Count full =
          std::upper_bound(degrees.begin(), end, facing, std::greater{}) - degrees.begin();
      edges = std::min(edges, full * facing + sums_[side][count] - sums_[side][full]);
    }
    return shape[0] * shape[1] - edges;
  }

  Count at(Shape shape) const {
    Count bound = by_degrees(shape);
    for (const Fact& fact : facts_) bound = std::max(bound, implied(fact, shape));
    return bound;
  }

  bool refutes(const Goal& goal) const { return at(goal.shape()) > goal.budget; }

  // The search of a goal, with the bounds that `Terms` describes.
  Rung rung(Goal goal, Layout layout) const {
    const int height = goal.height, width = goal.width;
    const auto lower = [&](int rows, int columns) {
      return at(Goal{goal.side, rows, columns}.shape());
    };
    Rung rung{height + width, goal.budget, 0, std::vector<Count>(height + 1), {}};
    rung.block = Terms{layout, height, width, goal.demand};
    if (height > layout.required_rows) rung.below = lower(height - 1, width);
    // With required rows, f says nothing of the free ones alone.
    for (int rows = 0; layout.required_rows == 0 && rows < height; ++rows)
      rung.lower_bounds[rows] = lower(rows, width);
    if (width > layout.required_columns) rung.lower_bounds[height] = lower(height, width - 1);
    return rung;
  }

  const std::vector<Fact>& facts() const { return facts_; }
  Count edge_count() const { return sums_[0].back(); }

  void prove(Shape shape, Count missing) {
    if (missing <= at(shape)) return;
    const Fact fact{shape, missing};
    std::erase_if(facts_, [&](const Fact& old) { return implied(fact, old.shape) >= old.missing; });
    facts_.push_back(fact);
  }

 private:
  Count implied(const Fact& fact, Shape shape) const {
    if (fact.shape[0] > shape[0] || fact.shape[1] > shape[1]) return 0;
    return std::max(grown(grown(fact, 0, shape[0]), 1, shape[1]).missing,
                    grown(grown(fact, 1, shape[1]), 0, shape[0]).missing);
  }

  // Keep the best free members of one side of the larger block. Each of the others misses at least
  // as much as the worst that is kept, which misses at least the mean of the free ones.
  Fact grown(Fact fact, int side, Count size) const {
    const Count free = fact.shape[side] - required_[side];
    const Count of_free = fact.missing - required_[side] * fact.shape[!side];
    if (free > 0 && of_free > 0)
      fact.missing += (size - fact.shape[side]) * ((of_free + free - 1) / free);
    fact.shape[side] = size;
    return fact;
  }

  std::array<std::vector<Vertex>, 2> degrees_;
  std::array<std::vector<Count>, 2> sums_;  // of the highest degrees
  Shape required_;
  std::vector<Fact> facts_;
};

}  // namespace qc::blocks
