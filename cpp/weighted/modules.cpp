#include "weighted/modules.hpp"

#include <functional>
#include <numeric>
#include <utility>

namespace qc::weighted {
namespace {

constexpr int kNone = -1;
// Seeds are tried by the sum of so many heaviest weights: too many to be heavy by chance.
constexpr int kSeedEdges = 8;

Count mean_weight(const Graph& graph, Vertex count) {
  Count total = 0;
  for (Vertex v = 0; v < count; ++v)
    graph.each_inner_edge(v, [&](Vertex, Weight w) { total += w; });
  return total / std::max<Count>(1, Count{count} * (count - 1) / 2);
}

}  // namespace

// Average linkage from one seed at a time. The vertex that is linked best joins, while its mean
// weight to the module is nearer the module's own mean than the whole core's.
std::vector<int> find_modules(const Graph& graph, Vertex count, const StopFlag& stop) {
  if (stop.raised()) return {};
  std::vector<Vertex> seeds(count), linked;
  std::iota(seeds.begin(), seeds.end(), 0);
  std::ranges::stable_sort(seeds, std::greater{},
                           [&](Vertex v) { return graph.top(v, kSeedEdges); });
  const Count background = mean_weight(graph, count);
  std::vector<int> modules(count, kNone), linked_to(count, kNone);
  std::vector<Count> links(count);
  int module = 0;
  for (Vertex v : seeds) {
    if (modules[v] != kNone) continue;
    linked.clear();
    for (Count size = 1, weight = 0;; ++size) {
      if (stop.raised()) return {};
      modules[v] = module;
      graph.each_edge_below(v, count, [&](Vertex u, Weight w) {
        if (modules[u] != kNone) return;
        if (std::exchange(linked_to[u], module) != module) links[u] = 0, linked.push_back(u);
        links[u] += w;
      });
      const auto best = std::ranges::max_element(linked, {}, [&](Vertex u) { return links[u]; });
      const Count own = size > 1 ? weight / (size * (size - 1) / 2) : background;
      if (best == linked.end() || 2 * (links[*best] / size) < own + background) break;
      v = std::exchange(*best, linked.back());
      linked.pop_back();
      weight += links[v];
    }
    ++module;
  }
  return modules;
}

}  // namespace qc::weighted
