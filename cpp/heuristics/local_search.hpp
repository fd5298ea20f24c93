// The heuristics, put together. Compiled for each path.

// clang-format off
#include "simd/lanes.hpp"
#include "search/matrix.hpp"
#include "heuristics/climb.hpp"
#include "heuristics/ego.hpp"
#include "heuristics/member_climb.hpp"
// clang-format on

class LocalSearch final : public Scout {
 public:
  explicit LocalSearch(const Ranked& graph) : graph_(graph), place_(graph.size()) {}

  Vertex survey(Vertex first, Vertex min_degree, Records& records, std::span<Vertex> ego_cores,
                std::span<Vertex> promise, Meter& meter) override {
    Vertex root = first;
    for (; root < graph_.size() && !meter.spent(); ++root) {
      const Vertex degree = graph_.inner_degrees[root];
      if (degree <= min_degree || degree > EgoPeel::kLargest || promise[root] > 0) continue;
      if (degree > kLargeEgo && is_within_next(root)) continue;
      const Trimmed trimmed = trim(graph_, graph_.inner_neighbours(root), min_degree, place_);
      meter.add(trimmed.ticks);
      if (trimmed.kept == 0) {
        ego_cores[root] = std::min(ego_cores[root], min_degree - 1);
        continue;
      }
      meter.add(ego_.run(graph_, root, place_));
      records.offer_beginnings(ego_.order, ego_.missing);
      ego_cores[root] = ego_.core;
      const int size = ego_.largest_qualifying(records);
      promise[root] = static_cast<Vertex>(size * (size - 1) / 2 - ego_.missing[size]);
    }
    return root;
  }

  std::vector<Vertex> peel_ego(Vertex root, Records& records) override {
    if (graph_.inner_degrees[root] > EgoPeel::kLargest) return {root};
    ego_.run(graph_, root, place_);
    return {ego_.order.begin(), ego_.order.begin() + ego_.largest_qualifying(records)};
  }

  std::vector<Vertex> climb(std::span<const Vertex> start, const ClimbSettings& settings,
                            Records& records, Meter& meter) override {
    if (!make_pool(start, settings, meter)) return {};
    return climb_.run(pool_, static_cast<int>(start.size()), settings, records, meter);
  }

  std::vector<Vertex> climb_under_rule(std::span<const Vertex> start, const ClimbSettings& settings,
                                       const MemberRule& rule, Meter& meter) override {
    if (!make_pool(start, settings, meter)) return {};
    return member_climb_.run(pool_, static_cast<int>(start.size()), settings, rule, meter);
  }

 private:
  static constexpr int kLargeEgo = 150;  // smaller ones are cheap, and seldom cliques

  // In a clique each ego is the one before it and one vertex more, so only the last need be peeled.
  bool is_within_next(Vertex root) const {
    if (root + 1 == graph_.size()) return false;
    const auto own = graph_.inner_neighbours(root), next = graph_.inner_neighbours(root + 1);
    return !next.empty() && next.back() == root && std::ranges::includes(next, own);
  }

  bool make_pool(std::span<const Vertex> start, const ClimbSettings& settings, Meter& meter) {
    const int size = static_cast<int>(start.size());
    if (size >= Climb::kLargestPool) return false;
    fill_pool(start, std::min({size + settings.pool, Climb::kLargestPool, graph_.size()}), meter);
    meter.add(pool_.fill(graph_, place_));
    return true;
  }

  // The start, the vertices with the most links to it, and then the innermost of the others.
  void fill_pool(std::span<const Vertex> start, int size, Meter& meter) {
    std::vector<std::uint16_t>& links = place_;
    std::vector<Vertex>& pool = pool_.vertices;
    pool.assign(start.begin(), start.end());
    for (const Vertex v : start) links[v] = 1;
    for (const Vertex v : start) {
      meter.add(2 * Count{graph_.degree(v)});
      for (const Vertex u : graph_.neighbours(v)) {
        if (links[u]++ == 0) pool.push_back(u);
      }
    }
    for (Vertex v = 0; std::ssize(pool) < size; ++v) {
      if (links[v] == 0) pool.push_back(v);
    }
    // Sorted whole, so that the pool is the same under every standard library.
    const auto better = [&](Vertex a, Vertex b) {
      return std::pair(links[b], a) < std::pair(links[a], b);
    };
    const auto others = pool.begin() + std::ssize(start);
    if (std::ssize(pool) > size) std::nth_element(others, pool.begin() + size, pool.end(), better);
    std::sort(others, pool.begin() + size);
    for (const Vertex v : pool) links[v] = 0;
    pool.resize(size);
  }

  Ranked graph_;
  std::vector<std::uint16_t> place_;  // zero between uses
  Matrix pool_;
  EgoPeel ego_;
  Climb climb_;
  MemberClimb member_climb_;
};

inline std::unique_ptr<Scout> make_local_search(const Ranked& graph) {
  return std::make_unique<LocalSearch>(graph);
}
