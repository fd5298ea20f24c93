// The primal heuristic for a block of one shape.
#pragma once

#include <algorithm>
#include <numeric>
#include <random>

#include "blocks/completion.hpp"

namespace qc::blocks {

// With one side fixed, the best other side is those with the most links to it. The sides take
// turns at that, and ties are broken at random.
class Alternation {
 public:
  Alternation(const Csr& graph, Layout layout, std::uint64_t seed)
      : graph_(graph), layout_(layout), links_(graph.size()), random_(seed) {}

  // Begins with any rows, and ends after `patience` rounds without a gain.
  Block fit(std::vector<Vertex> rows, int height, int width, int patience, Meter& meter) {
    Block best{{}, {}, Count{height} * width + 1};
    const Side row_side{{layout_.free_rows, layout_.first_column()}, {0, layout_.free_rows}};
    const Side column_side{{layout_.first_column(), layout_.first_free_column()},
                           {layout_.first_free_column(), graph_.size()}};
    favour_ = random_() % kMostFavour;
    std::vector<Vertex> columns = choose(column_side, width, rows, row_side, meter);
    for (int idle = 0; idle < patience && best.missing > 0; ++idle) {
      rows = choose(row_side, height, columns, column_side, meter);
      columns = choose(column_side, width, rows, row_side, meter);
      if (layout_.required_rows > 0) links_.count(graph_, rows, meter);
      Count missing = Count{height} * width;
      for (const Vertex v : columns) missing -= links_[v];
      favour_ /= 2;
      if (missing < best.missing) best = {rows, columns, missing}, idle = -1;
      if (meter.stopped()) break;
    }
    return best;
  }

 private:
  static constexpr int kMostFavour = 16;
  static constexpr int kPlenty = 8;  // times as many as are wanted

  struct Range {
    Vertex first, end;
  };

  struct Side {
    Range required, free;
  };

  // The required vertices of a side, and the free ones with the most links to `facing`. A required
  // vertex cannot leave, so a link to it counts for more, or the block would drift away from it.
  std::vector<Vertex> choose(Side own, int size, const std::vector<Vertex>& facing, Side other,
                             Meter& meter) {
    const auto required = own.required, free = own.free;
    links_.count(graph_, facing, end_of_likely(free, size, std::ssize(facing)), meter);
    for (Vertex v = other.required.first; v < other.required.end; ++v) {
      for (int i = 0; i < favour_; ++i) links_.add(graph_.neighbours(v), graph_.size(), meter);
    }
    std::vector<Vertex> side(required.end - required.first);
    std::iota(side.begin(), side.end(), required.first);
    const auto is_free = [&](Vertex v) { return free.first <= v && v < free.end; };

    // All with more than `least` links are taken, and some of those with just so many.
    int least = std::ssize(facing) + favour_ * (other.required.end - other.required.first);
    std::vector<int> counts(least + 1);
    for (const Vertex v : links_.linked()) counts[links_[v]] += is_free(v);
    for (int left = size - std::ssize(side); least > 0 && counts[least] < left; --least)
      left -= counts[least];
    std::vector<Vertex> ties;
    for (const Vertex v : links_.linked()) {
      if (links_[v] >= least && is_free(v)) (links_[v] > least ? side : ties).push_back(v);
    }
    for (; std::ssize(side) < size && !ties.empty(); ties.pop_back()) {
      std::swap(ties[random_() % ties.size()], ties.back());
      side.push_back(ties.back());
    }
    for (Vertex v = free.first; std::ssize(side) < size; ++v) {
      if (links_[v] == 0) side.push_back(v);
    }
    meter.add(2 * std::ssize(links_.linked()));
    return side;
  }

  // Free vertices fall in degree. Those that could have few links are passed over, so long as that
  // leaves many to choose from. In a sparse graph they fill most of a hub's list.
  Vertex end_of_likely(Range free, int size, int facing) const {
    const Vertex plenty = std::min<Count>(free.first + Count{kPlenty} * size, free.end);
    return first_below(graph_, plenty, free.end, facing / 2);
  }

  const Csr graph_;
  const Layout layout_;
  Tally links_;
  std::mt19937_64 random_;
  int favour_ = 0;  // the extra weight of a link to a required vertex; it fades from round to round
};

}  // namespace qc::blocks
