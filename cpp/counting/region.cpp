#include "counting/region.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

namespace qc::counting {
namespace {

constexpr int kTicksToPeel = 4;  // for each arc

Count pairs(Count count) { return count * (count - 1) / 2; }

}  // namespace

std::vector<Vertex> Regions::around(std::span<const Vertex> vertices) {
  const Ranking peeled = peel(vertices);
  Count edges = 0, best_edges = 0, best_size = std::min<Count>(1, std::ssize(peeled.original));
  for (Count size = 1; size <= std::ssize(peeled.original); ++size) {
    edges += peeled.inner_degrees[size - 1];
    if (edges * best_size > best_edges * size) best_edges = edges, best_size = size;
  }
  std::vector<Vertex> region;
  for (const Vertex place : std::span(peeled.original).first(best_size))
    region.push_back(vertices[place]);
  for (const auto [vertex, links] : outsiders(region)) {
    if (2 * links > best_size) region.push_back(vertex);
  }
  std::ranges::sort(region);
  return region;
}

// The x inside miss what they do among themselves, and so do the others. Each of the others misses
// all of the x but for its links to the region, and at best they are those with the most links.
int Regions::limit(std::span<const Vertex> region, int worth) {
  const std::vector<Outsider> others = outsiders(region);
  std::vector<Count> links(rung_.size), sums(rung_.size + 1);
  for (const Outsider other : others) links.push_back(other.links);
  std::ranges::partial_sort(links, links.begin() + rung_.size, std::greater{});
  links.resize(rung_.size);
  std::partial_sum(links.begin(), links.end(), sums.begin() + 1);

  const std::vector<Count> inside = floors_inside(region);
  for (int x = std::min<int>(std::ssize(region), rung_.size); x > 0; --x) {
    const Count outside = rung_.size - x, left = rung_.budget - std::max(inside[x], rung_.floor(x));
    const Count linked_to_all = std::min<Count>(
        outside, std::ranges::upper_bound(links, x, std::greater{}) - links.begin());
    const Count across = x * (outside - linked_to_all) - (sums[outside] - sums[linked_to_all]);
    if (across + rung_.floor(static_cast<int>(outside)) > left) continue;
    if (x < worth || !tail_.refutes(region, others, x, left)) return x;
  }
  return 0;
}

// Two floors for x of the region's vertices. The i-th innermost has at most min(i, core number)
// edges to those before it. And the i-th that is left out takes at least its degree less i away.
std::vector<Count> Regions::floors_inside(std::span<const Vertex> region) {
  const Ranking peeled = peel(region);
  const auto count = static_cast<Vertex>(peeled.original.size());  // 0 if stopped
  std::vector<Count> floors(region.size() + 1), cores(count), degrees(count);
  for (Vertex v = count - 1; v >= 0; --v) {
    cores[v] = std::max<Count>(peeled.inner_degrees[v], v + 1 < count ? cores[v + 1] : 0);
    degrees[v] = peeled.offsets[v + 1] - peeled.offsets[v];
  }
  for (Vertex v = 0; v < count; ++v) floors[v + 1] = floors[v] + std::max<Count>(0, v - cores[v]);
  std::ranges::sort(degrees);
  Count edges = std::ssize(peeled.targets) / 2;
  for (Vertex out = 0; out < count; ++out) {
    floors[count - out] = std::max(floors[count - out], pairs(count - out) - edges);
    edges -= std::max<Count>(0, degrees[out] - out);
  }
  return floors;
}

// The subgraph on `vertices`, ranked. Its `original` holds places in that list.
Ranking Regions::peel(std::span<const Vertex> vertices) {
  for (Vertex i = 0; i < std::ssize(vertices); ++i) marks_[vertices[i]] = i + 1;
  std::vector<Count> offsets{0};
  std::vector<Vertex> targets;
  const Vertex last = vertices.empty() ? 0 : std::ranges::max(vertices);
  for (const Vertex v : vertices) {
    const auto neighbours = graph_.neighbours(v);
    const auto end = std::ranges::upper_bound(neighbours, last);
    for (auto u = neighbours.begin(); u != end; ++u) {
      if (marks_[*u]) targets.push_back(marks_[*u] - 1);
    }
    offsets.push_back(std::ssize(targets));
    meter_.add(20 + (end - neighbours.begin()));
  }
  for (const Vertex v : vertices) marks_[v] = 0;
  meter_.add(kTicksToPeel * std::ssize(targets));
  return rank({offsets, targets}, 0, stop_);
}

std::vector<Outsider> Regions::outsiders(std::span<const Vertex> region) {
  std::vector<Outsider> found;
  for (const Vertex v : region) marks_[v] = 1;  // so that they are not listed
  for (const Vertex v : region) {
    for (const Vertex u : graph_.neighbours(v)) {
      if (marks_[u]++ == 0) found.push_back({u, 0});
    }
    meter_.add(20 + graph_.degree(v));
  }
  for (auto& [vertex, links] : found) links = std::exchange(marks_[vertex], 0);
  for (const Vertex v : region) marks_[v] = 0;
  return found;
}

}  // namespace qc::counting
