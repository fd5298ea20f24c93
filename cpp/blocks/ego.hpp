// The rows and columns near a root that a block can hold.
#pragma once

#include <numeric>

#include "blocks/limits.hpp"
#include "blocks/tally.hpp"

namespace qc::blocks {

inline constexpr Count kNever = Count{1} << 62;

// The least sum of so many values, of which counts[v] are v, and the last of those values.
inline std::pair<Count, int> cheapest(const std::vector<int>& counts, int wanted) {
  Count sum = 0;
  for (int value = 0; value < std::ssize(counts); ++value) {
    if (counts[value] >= wanted) return {sum + Count{wanted} * value, value};
    sum += Count{counts[value]} * value, wanted -= counts[value];
  }
  return {kNever, 0};
}

// A candidate must share enough of the root's columns, and those must be linked to enough
// candidates. The two tests take turns. They read only the inner part of each column's list, so
// most roots die before the long list of any hub is read.
class Ego {
 public:
  explicit Ego(const Csr& graph) : graph_(graph) {}

  // Starts from these `columns` of the root. False if the root has no block.
  bool reduce(Vertex root, std::span<const Vertex> columns, const Limits& limits,
              const Layout& layout, Tally& tally, Meter& meter) {
    root_ = root, first_free_ = layout.first_free_column();
    partners_ = limits.height - layout.required_rows - 1;
    const int least = partners_ - limits.column_cap;
    columns_.clear();
    each_list(graph_, columns, [&](Vertex v, std::span<const Vertex> rows) {
      if (least <= 0 || v < first_free_ || rows[least - 1] < root) columns_.push_back(v);
    });
    meter.add(2 * std::ssize(columns));

    while (std::ssize(columns_) >= limits.least_degree) {
      const Count before = std::ssize(columns_);
      if (limits.shared > 0 && !list_candidates(limits.shared, tally, meter)) return false;
      if (!reduce_columns(limits, tally, meter)) return false;
      if (limits.shared <= 0) {
        candidates_.resize(root);
        std::iota(candidates_.begin(), candidates_.end(), 0);
        return true;
      }
      if (kMuch * (before - std::ssize(columns_)) <= before) return true;
    }
    return false;
  }

  std::span<const Vertex> candidates() const { return candidates_; }
  std::span<const Vertex> columns() const { return columns_; }

 private:
  static constexpr Count kMuch = 4;  // losing one column in so many is worth another turn

  bool list_candidates(Count shared, Tally& tally, Meter& meter) {
    tally.count(graph_, columns_, root_, meter);
    candidates_.clear();
    for (const Vertex v : tally.linked()) {
      if (tally[v] >= shared) candidates_.push_back(v);
    }
    return std::ssize(candidates_) >= partners_;
  }

  // A column of the root costs the partners that it cannot be linked to. The root's cap forces it
  // to take so many of those, and each other column costs 1 unless one of the root's is free.
  bool reduce_columns(const Limits& limits, const Tally& tally, Meter& meter) {
    costs_.clear(), by_cost_.assign(partners_ + 1, 0);
    const Count shared = limits.shared;
    for (const Vertex column : columns_) {
      const std::span<const Vertex> rows = graph_.neighbours(column);
      int cost = partners_, read = 0;
      for (const Vertex root = root_; read < std::ssize(rows) && rows[read] < root && cost > 0;)
        cost -= tally[rows[read++]] >= shared;
      costs_.push_back(cost), ++by_cost_[cost];
      meter.add(4 + read);
    }
    const int forced = limits.width - limits.cap;
    const auto [sum, dearest] = cheapest(by_cost_, forced);
    const Count slack =
        limits.budget - sum - std::max(0, limits.width - std::max(forced, by_cost_[0]));
    if (slack < 0) return false;

    Count most = limits.column_cap;
    if (limits.has_one_width) most = std::min(most, std::max(dearest, 1) + slack);
    std::size_t kept = 0;
    for (std::size_t i = 0; i < columns_.size(); ++i)
      columns_[kept] = columns_[i], kept += costs_[i] <= most || columns_[i] < first_free_;
    columns_.resize(kept);
    return true;
  }

  const Csr graph_;
  Vertex root_ = 0, first_free_ = 0;
  int partners_ = 0;  // the free rows of a block, beside the root
  std::vector<Vertex> candidates_, columns_;
  std::vector<int> costs_, by_cost_;
};

}  // namespace qc::blocks
