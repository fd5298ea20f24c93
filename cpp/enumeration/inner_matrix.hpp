// Whether two vertices are linked, in one step where it matters.
#pragma once

#include <algorithm>
#include <bitset>
#include <vector>

#include "graph/csr.hpp"

namespace qc {

// A graph numbered by rank, with a bit matrix of its innermost vertices: most of a walk is there.
class InnerMatrix : public Csr {
 public:
  explicit InnerMatrix(const Csr& graph) : Csr(graph), rows_(std::min(graph.size(), kInner)) {
    for (Vertex v = 0; v < std::ssize(rows_); ++v) {
      for (const Vertex u : neighbours(v)) {
        if (u >= kInner) break;
        rows_[v][u] = true;
      }
    }
  }

  bool adjacent(Vertex u, Vertex v) const {
    if ((u | v) < kInner) return rows_[u][v];
    // The vertex of the higher rank tends to have the shorter list.
    return std::ranges::binary_search(neighbours(std::max(u, v)), std::min(u, v));
  }

  // Whether the subgraph on `members` is connected.
  bool connects(std::vector<Vertex> members) const {
    if (members.empty()) return true;
    auto unreached = members.begin() + 1;
    for (auto next = members.begin(); next < unreached; ++next) {
      unreached =
          std::partition(unreached, members.end(), [&](Vertex v) { return adjacent(*next, v); });
    }
    return unreached == members.end();
  }

 private:
  static constexpr Vertex kInner = 4096;  // a power of two
  std::vector<std::bitset<kInner>> rows_;
};

}  // namespace qc
