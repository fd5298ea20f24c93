// How unlikely a group's edges are if each pair is linked in proportion to its two degrees, as in
// the model of Chung and Lu. Logarithms here are natural ones.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "graph/csr.hpp"

namespace qc::discovery {

// −ln P(Poisson(mean) ≥ count).
double poisson_surprise(Count count, double mean);
// Never less than the above, close to it where `count` is well above `mean`, and much quicker.
double poisson_surprise_bound(Count count, double mean);
// ln C(n, k).
double log_choose(Count n, Count k);

// All that a group's score depends on. A one-sided graph has only side 0.
struct Tally {
  std::array<Vertex, 2> sizes{};
  Count edges = 0;
  Count products = 0;  // the sum over its pairs of min(d(u)·d(v), Chance::scale)
};

// What chance is, in one graph.
struct Chance {
  Chance(Count edges, std::array<Vertex, 2> side_sizes)
      : sizes(side_sizes), scale(two_sided() ? edges : 2 * edges) {}

  bool two_sided() const { return sizes[1] > 0; }
  int facing(int side) const { return two_sided() ? 1 - side : 0; }  // the side that it links to
  double pairs(const Tally& group) const {
    const double left = group.sizes[0];
    return two_sided() ? left * group.sizes[1] : left * (left - 1) / 2;
  }
  double density(const Tally& group) const { return group.edges ? group.edges / pairs(group) : 0; }
  double expected_edges(const Tally& group) const {
    return group.products ? static_cast<double>(group.products) / scale : 0;
  }
  // The tail of its edges, less the logarithm of how many groups have its size.
  double surprise(const Tally& group) const;
  // The tally of members with these degrees on each side, in time O(s log s).
  Tally tally(std::array<std::vector<Count>, 2> degrees, Count edges) const;

  std::array<Vertex, 2> sizes;
  Count scale;  // a pair is linked with probability min(1, d(u)·d(v) / scale)
};

}  // namespace qc::discovery
