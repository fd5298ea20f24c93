// The graph, with each vertex numbered by its place in the certificate's order.
#pragma once

#include <span>

#include "node.hpp"

namespace checker {

class Graph {
 public:
  // Vertex v of the caller's simple graph has the neighbours targets[offsets[v]:offsets[v + 1]].
  Graph(std::span<const Number> offsets, std::span<const int> targets, Input& input)
      : starts_(offsets.size()), inner_(offsets.size() - 1), place_(inner_.size(), -1) {
    Vertices order, rank(size(), -1);
    for (int v = 0; v < size(); ++v) {
      order.push_back(input.number(0, size() - 1, "a vertex of the order"));
      require(std::exchange(rank[order[v]], v) < 0, "the order repeats a vertex");
      starts_[v + 1] = starts_[v] + offsets[order[v] + 1] - offsets[order[v]];
    }
    // Each vertex is added to its neighbours' lists in turn, which leaves those sorted.
    targets_.resize(targets.size());
    std::vector<Number> ends = starts_;
    for (int v = 0; v < size(); ++v) {
      inner_[v] = static_cast<int>(ends[v] - starts_[v]);
      for (Number arc = offsets[order[v]]; arc < offsets[order[v] + 1]; ++arc) {
        const int u = rank.at(targets[arc]);
        require(u != v && ends[u] < starts_[u + 1], "the graph is not simple and undirected");
        targets_[ends[u]++] = v;
      }
      input.spend(8 * (starts_[v + 1] - starts_[v]));
    }
  }

  int size() const { return static_cast<int>(inner_.size()); }
  std::span<const int> neighbours(int v) const {
    return {targets_.data() + starts_[v], targets_.data() + starts_[v + 1]};
  }
  // Those that come before v.
  std::span<const int> inner(int v) const { return neighbours(v).first(inner_[v]); }

  // The node of these vertices, which are distinct. It needs nothing yet.
  Node node(Vertices near, const Vertices& far, const Vertices& members) {
    Matrix matrix{near, {}};
    matrix.vertices.insert(matrix.vertices.end(), far.begin(), far.end());
    matrix.vertices.insert(matrix.vertices.end(), members.begin(), members.end());
    const int n = matrix.size();
    require(n <= kMostVertices, "a subproblem has too many vertices");
    matrix.misses.assign(n * n, 1);
    for (int i = 0; i < n; ++i) place_[matrix.vertices[i]] = i;
    Vertices linked(n + 1);
    std::uint8_t* const misses = matrix.misses.data();
    for (int i = 0; i < n; ++i) {
      int count = 0;
      for (const int u : inner(matrix.vertices[i])) count += (linked[count] = place_[u]) >= 0;
      for (const int j : std::span(linked).first(count)) misses[i * n + j] = misses[j * n + i] = 0;
      misses[i * n + i] = 0;
    }
    for (const int v : matrix.vertices) place_[v] = -1;
    return Node(std::make_shared<const Matrix>(std::move(matrix)), near.size(), far.size());
  }

 private:
  std::vector<Number> starts_;
  Vertices targets_, inner_, place_;
};

}  // namespace checker
