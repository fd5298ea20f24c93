#include "weighted/graph.hpp"

#include <functional>
#include <numeric>
#include <utility>

#include "weighted/modules.hpp"

namespace qc::weighted {

Lists renumber(const Csr& graph, std::span<const Weight> weights, std::span<const Vertex> original,
               const StopFlag& stop) {
  const auto size = static_cast<Vertex>(original.size());
  std::vector<Vertex> places(graph.size(), -1);
  for (Vertex v = 0; v < size; ++v) places[original[v]] = v;

  // Entry v + 1 holds where list v begins, and is moved to its end as the list fills.
  Lists lists;
  lists.offsets.assign(size + std::size_t{1}, 0);
  Count total = 0;
  for (Vertex v = 0; v < size; ++v) {
    if (stop.raised()) return {};
    lists.offsets[v + 1] = total;
    for (const Vertex u : graph.neighbours(original[v])) total += places[u] >= 0;
  }
  lists.targets.resize(total);
  lists.weights.resize(total);
  for (Vertex v = 0; v < size; ++v) {
    if (stop.raised()) return {};
    for (Count i = graph.offsets[original[v]]; i < graph.offsets[original[v] + 1]; ++i) {
      const Vertex u = places[graph.targets[i]];
      if (u < 0) continue;
      const Count at = lists.offsets[u + 1]++;
      lists.targets[at] = v;
      lists.weights[at] = weights[i];
    }
  }
  return lists;
}

Graph::Graph(const Csr& lists, std::span<const Weight> weights, Vertex least_core,
             const StopFlag& stop)
    : Csr(lists), weights_(weights), is_removed_(size()) {
  inner_degrees_.resize(size());
  for (Vertex v = 0; v < size(); ++v) {
    const auto near = neighbours(v);
    inner_degrees_[v] = static_cast<Vertex>(std::ranges::lower_bound(near, v) - near.begin());
  }
  sort_by_weight(stop);
  modules_ = find_modules(*this, find_core_size(least_core), stop);
}

void Graph::sort_by_weight(const StopFlag& stop) {
  const auto positive = std::ranges::count_if(weights_, [](Weight w) { return w > 0; });
  heaviest_.reserve(positive);
  sums_.reserve(positive + 1);
  starts_.reserve(offsets.size());
  ends_.reserve(size());
  std::vector<std::uint64_t> keys;
  for (Vertex v = 0; v < size() && !stop.raised(); ++v) {
    keys.clear();
    each_edge(v, [&](Vertex u, Weight w) {
      if (w > 0) keys.push_back(static_cast<std::uint64_t>(kFull - w) << 32 | u);
    });
    std::ranges::sort(keys);
    for (const std::uint64_t key : keys) {
      heaviest_.push_back(static_cast<Vertex>(key));
      sums_.push_back(sums_.back() + kFull - static_cast<Count>(key >> 32));
    }
    starts_.push_back(std::ssize(heaviest_));
    ends_.push_back(starts_.back());
    if (tops_.size() <= keys.size()) tops_.resize(keys.size() + 1);
    for (int count = 1; count <= std::ssize(keys); ++count)
      tops_[count] = std::max(tops_[count], top(v, count));
  }
  for (std::size_t count = 1; count < tops_.size(); ++count)
    tops_[count] = std::max(tops_[count], tops_[count - 1]);
}

void Graph::remove_vertices(std::span<const Vertex> members) {
  for (const Vertex v : members) is_removed_[v] = true;
}

// A list that gets shorter leaves its last sum as it is, since the next list begins with that.
void Graph::remove_edges(std::span<const Vertex> members) {
  if (own_weights_.empty()) own_weights_.assign(weights_.begin(), weights_.end());
  weights_ = own_weights_;
  std::vector<Vertex> sorted(members.begin(), members.end());
  std::ranges::sort(sorted);
  for (const Vertex v : members) {
    for (Count i = offsets[v]; i < offsets[v + 1]; ++i) {
      if (weights_[i] > 0 && std::ranges::binary_search(sorted, targets[i])) own_weights_[i] = 0;
    }
    const Count end = std::exchange(ends_[v], starts_[v]);
    for (Count i = starts_[v]; i < end; ++i) {
      const Weight left = weight(v, heaviest_[i]);
      if (left == 0) continue;
      const Count at = ends_[v]++;
      heaviest_[at] = heaviest_[i], sums_[at + 1] = sums_[at] + left;
    }
  }
}

Vertex Graph::find_core_size(Vertex least) const {
  Vertex core = std::min({size(), least, kLargestCore});
  for (; core < std::min(size(), kLargestCore); ++core) {
    Count links = 0;
    each_inner_edge(core, [&](Vertex, Weight w) { links += w > 0; });
    if (links * kDenseShare < core) break;
  }
  return core;
}

}  // namespace qc::weighted
