#include "graph/ranking.hpp"

#include <algorithm>
#include <numeric>

#include "common/heap.hpp"

namespace qc {
namespace {

constexpr Vertex kPollMask = 0xfff;

// Of the vertex at this place of an order. The lists lie far apart in memory, so it begins to load
// those that come soon after.
std::span<const Vertex> neighbours_at(const Csr& graph, std::span<const Vertex> order,
                                      Vertex place) {
  constexpr Vertex kAhead = 8;
  if (std::ssize(order) - place > 2 * kAhead) {
    __builtin_prefetch(&graph.offsets[order[place + 2 * kAhead]]);
    __builtin_prefetch(graph.targets.data() + graph.offsets[order[place + kAhead]]);
  }
  return graph.neighbours(order[place]);
}

// The vertices in the order of their removal, each with its degree at that moment.
struct Peeling {
  std::vector<Vertex> order, degrees;
};

// Matula and Beck's smallest-last order, in the arrays of Batagelj and Zaversnik: `order` stays
// sorted by degree, and `starts` says where each degree begins. A negative degree is left out.
Peeling peel(const Csr& graph, std::vector<Vertex> initial, const StopFlag& stop) {
  struct Slot {
    Vertex degree, place;
  };
  std::vector<Vertex> starts(initial.empty() ? 1 : std::ranges::max(initial) + 3);
  for (const Vertex degree : initial) {
    if (degree >= 0) ++starts[degree + 2];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Vertex> order(starts.back());
  std::vector<Slot> slots(graph.size(), {0, -1});
  for (Vertex v = 0; v < graph.size(); ++v) {
    if (initial[v] < 0) continue;
    slots[v] = {initial[v], starts[initial[v] + 1]++};
    order[slots[v].place] = v;
  }

  std::vector<Vertex> degrees = std::move(initial), waiting(starts.size());
  degrees.resize(order.size());
  for (Vertex next = 0; next < std::ssize(order); ++next) {
    if ((next & kPollMask) == 0 && stop.raised()) return {};
    degrees[next] = slots[order[next]].degree;
    std::size_t count = 0;  // gathered without a branch, which would guess wrong half the time
    for (const Vertex u : neighbours_at(graph, order, next)) {
      waiting[count] = u;
      count += slots[u].place > next;
    }
    for (const Vertex u : std::span(waiting).first(count)) {
      Slot& slot = slots[u];
      const Vertex front = std::max(starts[slot.degree], next + 1);
      starts[slot.degree--] = front + 1;
      order[slot.place] = order[front];
      slots[order[front]].place = slot.place;
      order[front] = u;
      slot.place = front;
    }
  }
  return {std::move(order), std::move(degrees)};
}

// Degrees among the vertices of at least `min_degree`; −1 for the others.
std::vector<Vertex> degrees_among(const Csr& graph, Vertex min_degree, const StopFlag& stop) {
  std::vector<Vertex> degrees(graph.size());
  std::vector<bool> kept(min_degree > 1 ? graph.size() : 0);
  for (Vertex v = 0; v < graph.size(); ++v) {
    degrees[v] = graph.degree(v) >= min_degree ? graph.degree(v) : -1;
    if (!kept.empty()) kept[v] = degrees[v] >= 0;
  }
  for (Vertex v = 0; v < std::ssize(kept) && !stop.raised(); ++v) {
    if (!kept[v]) continue;
    degrees[v] = 0;
    for (const Vertex u : graph.neighbours(v)) degrees[v] += kept[u];
  }
  return degrees;
}

}  // namespace

Ranking rank(const Csr& graph, Vertex min_degree, const StopFlag& stop) {
  // A list orders one graph after another, and their arrays fit badly in one another's room.
  constexpr std::size_t kWorthTrimming = 1'000'000;  // arcs
  if (graph.targets.size() >= kWorthTrimming) trim_heap();
  Ranking ranking;
  {
    const auto [order, degrees] = peel(graph, degrees_among(graph, min_degree, stop), stop);
    const auto core = std::ranges::find_if(degrees, [&](Vertex d) { return d >= min_degree; });
    const auto count = degrees.end() - core;
    ranking.original.assign(order.rbegin(), order.rbegin() + count);
    ranking.inner_degrees.assign(degrees.rbegin(), degrees.rbegin() + count);
  }
  const auto size = static_cast<Vertex>(ranking.original.size());
  // By the graph's own numbers: where each list's next entry goes, or -1 if it is left out.
  std::vector<Count> ends(graph.size(), -1);
  for (const Vertex v : ranking.original) ends[v] = 0;
  ranking.offsets.assign(size + std::size_t{1}, 0);
  for (Vertex v = 0; v < size; ++v) {
    if ((v & kPollMask) == 0 && stop.raised()) return {};
    Count total = ends[ranking.original[v]] = ranking.offsets[v];
    if (min_degree <= 1) {
      total += graph.degree(ranking.original[v]);
    } else {
      for (const Vertex u : neighbours_at(graph, ranking.original, v)) total += ends[u] >= 0;
    }
    ranking.offsets[v + 1] = total;
  }
  ranking.targets.resize(ranking.offsets.back());
  for (Vertex v = 0; v < size; ++v) {
    if ((v & kPollMask) == 0 && stop.raised()) return {};
    for (const Vertex u : neighbours_at(graph, ranking.original, v)) {
      if (ends[u] >= 0) ranking.targets[ends[u]++] = v;
    }
  }
  return ranking;
}

std::vector<Vertex> core_numbers(const Csr& graph) {
  const StopFlag never;
  const auto [order, degrees] = peel(graph, degrees_among(graph, 0, never), never);
  std::vector<Vertex> cores(graph.size());
  Vertex core = 0;
  for (std::size_t i = 0; i < order.size(); ++i)
    cores[order[i]] = core = std::max(core, degrees[i]);
  return cores;
}

}  // namespace qc
