#include "discovery/starts.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "discovery/params.hpp"

namespace qc::discovery {
namespace {

bool more_promising(const Start& a, const Start& b) {
  return std::tie(b.evidence, a.first, a.second) < std::tie(a.evidence, b.first, b.second);
}

// The leading term of `poisson_surprise`, which is enough to rank by.
double excess(double count, double mean) {
  return count > mean ? count * std::log(count / mean) - count + mean : 0;
}

}  // namespace

void rank_starts(std::vector<Start>& starts) {
  const auto pair_of = [](const Start& start) { return std::pair(start.first, start.second); };
  std::ranges::sort(starts, [&](const Start& a, const Start& b) {
    return pair_of(a) != pair_of(b) ? pair_of(a) < pair_of(b) : a.evidence > b.evidence;
  });
  const auto same_pair = [&](const auto& a, const auto& b) { return pair_of(a) == pair_of(b); };
  starts.erase(std::unique(starts.begin(), starts.end(), same_pair), starts.end());
  std::ranges::sort(starts, more_promising);
}

// If all their lists would take too long, those of least degree: sharing a hub says little.
std::span<const Vertex> PartnerFinder::neighbours_to_read(Vertex v) {
  const Count allowed =
      std::max(kSharedSteps / network_.size(), kStepsPerLink * network_.degree(v));
  const auto degree_of = [&](Vertex u) { return std::pair(network_.degree(u), u); };
  Count steps = 0;
  cheapest_.clear();
  for (const Vertex u : network_.neighbours(v)) {
    if (!network_.allows(u) || network_.degree(u) > allowed) continue;
    cheapest_.push_back(u);
    steps += network_.degree(u);
  }
  if (steps > allowed) std::ranges::sort(cheapest_, {}, degree_of);
  for (; steps > allowed; cheapest_.pop_back()) steps -= network_.degree(cheapest_.back());
  return cheapest_;
}

void PartnerFinder::find(Vertex v, const Csr& eligible, std::size_t most,
                         std::vector<Start>& starts) {
  const std::span<const Vertex> read = neighbours_to_read(v);
  if (read.size() < (network_.chance.two_sided() ? 2 : 1)) return;
  double steps = 0;
  for (const Vertex u : read) {
    steps += network_.degree(u) - 1;
    for (const Vertex w : eligible.neighbours(u)) {
      if (shared_[w]++ == 0) reached_.push_back(w);
    }
  }

  candidates_.clear();
  // A pair needs a triangle or a square to grow from. The link between the two is evidence too.
  const auto consider = [&](Vertex w, bool linked) {
    const Vertex shared = std::exchange(shared_[w], 0);
    if (w == v || shared < (linked ? 1 : 2) || !network_.allows(w)) return;
    const double reach = static_cast<double>(network_.degree(w)) / network_.chance.scale;
    const double evidence =
        excess(shared, steps * reach) + (linked ? excess(1, network_.degree(v) * reach) : 0);
    candidates_.push_back({evidence, std::min(v, w), std::max(v, w)});
  };
  for (const Vertex w : eligible.neighbours(v)) consider(w, true);
  for (const Vertex w : reached_) consider(w, false);
  reached_.clear();

  const auto last = candidates_.begin() + std::min(most, candidates_.size());
  std::ranges::partial_sort(candidates_, last, more_promising);
  starts.insert(starts.end(), candidates_.begin(), last);
}

}  // namespace qc::discovery
