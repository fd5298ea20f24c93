#include "blocks/orientation.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "blocks/core.hpp"

namespace qc::blocks {

Ranking oriented(const Csr& graph, std::span<const std::int8_t> groups,
                 std::span<const Vertex> degrees) {
  std::vector<Vertex> kept;
  Count span = 1;
  for (Vertex v = 0; v < graph.size(); ++v) {
    if (degrees[v] != kOutside) kept.push_back(v), span = std::max<Count>(span, degrees[v] + 1);
  }
  const auto key = [&](Vertex v) { return (groups[v] + 1) * span - 1 - degrees[v]; };
  std::vector<Vertex> places(4 * span + 1), ranks(graph.size(), kOutside);
  for (const Vertex v : kept) ++places[key(v) + 1];
  std::partial_sum(places.begin(), places.end(), places.begin());
  const Vertex size = std::ssize(kept), rows = places[2 * span];
  Ranking result;
  auto& [offsets, targets, inner_degrees, original] = result;
  original.resize(size), offsets.resize(size + 1);
  for (const Vertex v : kept) original[ranks[v] = places[key(v)]++] = v;
  for (Vertex v = 0; v < size; ++v) offsets[v + 1] = offsets[v] + degrees[original[v]];
  targets.resize(offsets.back());

  // Only the lists of the side with more vertices are read. They are short, and so quick to sort,
  // and the ends of the other side's lists are few enough to stay in the cache.
  constexpr Vertex kAhead = 8;
  const auto [first, end] = 2 * rows > size ? std::pair(0, rows) : std::pair(rows, size);
  std::vector<Count> ends = offsets;
  for (Vertex v = first; v < end; ++v) {
    __builtin_prefetch(&graph.offsets[original[std::min(v + 2 * kAhead, end - 1)]]);
    __builtin_prefetch(graph.neighbours(original[std::min(v + kAhead, end - 1)]).data());
    for (const Vertex u : graph.neighbours(original[v])) {
      if (ranks[u] != kOutside) targets[ends[v]++] = ranks[u], targets[ends[ranks[u]]++] = v;
    }
    std::sort(targets.begin() + offsets[v], targets.begin() + offsets[v + 1]);
  }
  return result;
}

// The four groups of the layout change to the opposite order, and each keeps its own.
Ranking transposed(const Csr& graph, Layout layout) {
  const Vertex size = graph.size();
  const std::array<Vertex, 5> starts{0, layout.free_rows, layout.first_column(),
                                     layout.first_free_column(), size};
  Ranking result;
  auto& [offsets, targets, inner_degrees, original] = result;
  offsets.resize(size + 1), targets.resize(graph.targets.size()), original.resize(size);
  Vertex rank = 0;
  for (int group = 3; group >= 0; --group) {
    const int facing = group < 2 ? 2 : 0;  // the first group of the other side
    const Vertex middle = starts[facing + 1];
    const Vertex early_shift = size - middle - starts[facing];
    const Vertex late_shift = size - starts[facing + 2] - middle;
    for (Vertex v = starts[group]; v < starts[group + 1]; ++v, ++rank) {
      const std::span<const Vertex> list = graph.neighbours(v);
      const auto late = std::ranges::lower_bound(list, middle);
      auto next = targets.begin() + offsets[rank];
      next = std::transform(late, list.end(), next, [=](Vertex u) { return u + late_shift; });
      std::transform(list.begin(), late, next, [=](Vertex u) { return u + early_shift; });
      original[rank] = v, offsets[rank + 1] = offsets[rank] + std::ssize(list);
    }
  }
  return result;
}

}  // namespace qc::blocks
