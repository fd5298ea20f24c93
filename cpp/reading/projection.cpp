#include "reading/projection.hpp"

#include <algorithm>

namespace qc {
namespace {

// A binary search costs about as much as this many steps along a list.
constexpr std::size_t kSearchCost = 16;

std::span<const Vertex> neighbours_below(Csr graph, Vertex v, Vertex limit) {
  const auto all = graph.neighbours(v);
  return {all.begin(), std::ranges::lower_bound(all, limit)};
}

}  // namespace

// Whoever shares `least` of a row's neighbours shares one that is not among its `least` - 1 most
// popular. So those add no candidates, and are only counted: the prefix filter of Chaudhuri, Ganti
// and Kaushik. A hub then costs next to nothing.
Projected project(Csr graph, std::span<const Vertex> rows, Vertex least, std::size_t most_links,
                  const StopFlag& stop) {
  Projected out;
  std::vector<Vertex> shared(static_cast<std::size_t>(graph.size())), candidates, columns;
  for (; out.done < rows.size() && out.firsts.size() < most_links && !stop.raised(); ++out.done) {
    const Vertex u = rows[out.done];
    if (graph.degree(u) < least) continue;
    columns.assign(graph.neighbours(u).begin(), graph.neighbours(u).end());
    const auto popular = columns.end() - (least - 1);
    std::ranges::nth_element(columns, popular, {}, [&](Vertex c) { return graph.degree(c); });
    for (const Vertex column : std::span(columns.begin(), popular)) {
      for (const Vertex v : neighbours_below(graph, column, u)) {
        if (shared[v]++ == 0) candidates.push_back(v);
      }
    }
    for (const Vertex column : std::span(popular, columns.end())) {
      const auto others = neighbours_below(graph, column, u);
      if (others.size() < kSearchCost * candidates.size()) {
        for (const Vertex v : others) shared[v] += shared[v] > 0;
      } else {
        for (const Vertex v : candidates) shared[v] += std::ranges::binary_search(others, v);
      }
    }
    for (const Vertex v : candidates) {
      if (shared[v] >= least) {
        out.firsts.push_back(u);
        out.seconds.push_back(v);
        out.shared.push_back(shared[v]);
      }
      shared[v] = 0;
    }
    candidates.clear();
  }
  for (auto* list : {&out.firsts, &out.seconds, &out.shared}) list->shrink_to_fit();
  return out;
}

}  // namespace qc
