#include "discovery/starts.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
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

// If the least of `degrees` are taken while their sum is within `allowed`: a limit under which all
// are taken and over which none is, and what is left for those at the limit. Sorting is slower.
std::pair<Vertex, Count> degree_limit(const std::vector<Vertex>& degrees, Count allowed) {
  const auto sum_under = [&](Vertex limit) {
    Count sum = 0;
    for (const Vertex degree : degrees) sum += degree < limit ? degree : 0;
    return sum;
  };
  Vertex low = 0, high = degrees.empty() ? 0 : std::ranges::max(degrees);
  for (Vertex limit = high; low < high; limit = std::midpoint(high, low)) {  // which rounds up
    if (sum_under(limit) <= allowed) {
      low = limit;
    } else {
      high = limit - 1;
    }
  }
  return {low, allowed - sum_under(low)};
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
  const std::span<const Vertex> neighbours = network_.neighbours(v);
  degrees_.clear();
  for (const Vertex u : neighbours) degrees_.push_back(network_.allows(u) ? network_.degree(u) : 0);
  auto [limit, spare] = degree_limit(degrees_, allowed);
  cheapest_.clear();
  for (std::size_t i = 0; i < neighbours.size(); ++i) {
    if (degrees_[i] == 0 || degrees_[i] > limit) continue;
    if (degrees_[i] < limit || (spare -= limit) >= 0) cheapest_.push_back(neighbours[i]);
  }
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
