// What a rung asks of a two-sided graph. engine/rung.py has the same.
#pragma once

#include <optional>

#include "graph/csr.hpp"

namespace qc::blocks {

// A fraction, from 0 to 1.
struct Share {
  Count numerator = 1, denominator = 1;

  Count of(Count whole) const {
    Count product;  // 128 bits are much slower to divide
    if (!__builtin_mul_overflow(whole, numerator, &product)) return product / denominator;
    return static_cast<__int128>(whole) * numerator / denominator;
  }
  bool is_whole() const { return numerator == denominator; }
};

// The *rows* are the side that a search branches on, be it the left or the right. Vertices are
// numbered in this order: free rows by falling degree, required rows, required columns, and free
// columns by falling degree.
struct Layout {
  Vertex free_rows = 0, required_rows = 0, required_columns = 0;

  Vertex first_column() const { return free_rows + required_rows; }
  Vertex first_free_column() const { return first_column() + required_columns; }
};

// A graph that is numbered so, and each vertex's number in the graph that was asked about.
struct OrientedGraph : Csr {
  Layout layout;
  std::span<const Vertex> original;
};

// The first of these vertices that has under `least` links, or `end`. Their degrees must fall.
inline Vertex first_below(const Csr& graph, Vertex first, Vertex end, int least) {
  while (first < end) {  // Clang 14 cannot compile views::iota
    const Vertex middle = first + (end - first) / 2;
    if (graph.degree(middle) >= least) {
      first = middle + 1;
    } else {
      end = middle;
    }
  }
  return first;
}

// What a block must be, to answer the question and beat the incumbent.
struct Demand {
  int least_width = 0, most_width = 0;
  Count least_edges = 0;
  Share slack;  // it may miss this share of its cells, and `k` more
  Count k = 0;
  Share member_slack;  // each member may miss this share of the other side

  Count allowed(Count cells) const { return slack.of(cells) + k; }
};

// The rung looks for `height` rows and `width` columns that miss at most its budget.
//
// With a demand it looks for `height` rows of a block that meets the demand, at any width. The
// budget then only filters: the best `width` columns of such a block must be within it, where
// *blank* columns, which have no edges, fill up a block that is narrower.
//
// The rung's `below` is for a block without one free row. Its lower_bounds[i] is for any i rows
// and as many columns, and lower_bounds[height] is for a block without one free column.
struct Terms {
  Layout layout;
  int height = 0, width = 0;
  std::optional<Demand> demand{};
};

}  // namespace qc::blocks
