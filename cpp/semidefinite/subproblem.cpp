#include "semidefinite/subproblem.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <utility>

namespace qc::semidefinite {
namespace {

constexpr int kChosen = -1, kAbsent = -2;  // in place of a candidate's position

}  // namespace

std::vector<int> having(const Fates& fates, Fate fate) {
  std::vector<int> positions;
  for (int i = 0; i < std::ssize(fates); ++i) {
    if (fates[i] == fate) positions.push_back(i);
  }
  return positions;
}

Subproblem::Subproblem(const Csr& graph, std::vector<Vertex> members, std::vector<Vertex> others,
                       int size, Weights weights)
    : chosen(std::move(members)),
      candidates(std::move(others)),
      needed(size - static_cast<int>(chosen.size())) {
  Vertex end = 0;
  for (Vertex v : chosen) end = std::max(end, v + 1);
  for (Vertex v : candidates) end = std::max(end, v + 1);
  std::vector<int> position(end, kAbsent);
  for (Vertex v : chosen) position[v] = kChosen;
  for (int i = 0; i < count(); ++i) position[candidates[i]] = i;

  const Count full = weights ? kFullWeight : 1;
  misses_chosen.assign(count(), full * std::ssize(chosen));
  Count twice_missing = full * std::ssize(chosen) * (std::ssize(chosen) - 1);
  for (Vertex v : chosen) {
    for (Count e = graph.offsets[v]; e < graph.offsets[v + 1] && graph.targets[e] < end; ++e) {
      const int at = position[graph.targets[e]];
      if (at == kAbsent) continue;
      (at == kChosen ? twice_missing : misses_chosen[at]) -= weights ? (*weights)[e] : 1;
    }
  }
  missing = twice_missing / 2;
  weights ? read_weights(graph, weights, position) : read_edges(graph, position);
}

void Subproblem::read_edges(const Csr& graph, const std::vector<int>& position) {
  words_ = (count() + 31) / 32;
  bits_.assign(size_t(count()) * words_, ~0u);
  for (int i = 0; i < count(); ++i) {
    uint32_t* row = bits_.data() + size_t(i) * words_;
    const auto clear = [row](int j) { row[j >> 5] &= ~(1u << (j & 31)); };
    clear(i);
    for (int j = count(); j < 32 * words_; ++j) clear(j);
    for (Vertex u : graph.neighbours(candidates[i])) {
      if (u >= std::ssize(position)) break;
      if (position[u] >= 0) clear(position[u]);
    }
  }
}

void Subproblem::read_weights(const Csr& graph, Weights weights, const std::vector<int>& position) {
  edge = std::bit_ceil(unsigned{kFullWeight});
  costs_.resize(size_t(count()) * padded(count()));
  step = 0;
  for (int i = 0; i < count(); ++i) {
    int32_t* row = costs_.data() + size_t(i) * padded(count());
    std::fill_n(row, count(), kFullWeight);
    row[i] = 0;
    for (Count e = graph.offsets[candidates[i]]; e < graph.offsets[candidates[i] + 1]; ++e) {
      if (graph.targets[e] >= std::ssize(position)) break;
      if (const int j = position[graph.targets[e]]; j >= 0) row[j] -= (*weights)[e];
    }
    step = std::gcd(step, misses_chosen[i]);
    for (int j = 0; j < i && step != 1; ++j) {
      if (step == 0 || row[j] % step != 0) step = std::gcd(step, row[j]);
    }
  }
  step = std::max<Count>(step, 1);
}

Subproblem::Subproblem(const Subproblem& parent, const Fates& fates)
    : chosen(parent.chosen),
      needed(parent.needed),
      missing(parent.missing),
      step(parent.step),
      edge(parent.edge) {
  std::vector<Count> misses_now = parent.misses_chosen;
  for (int i : having(fates, Fate::taken)) {
    chosen.push_back(parent.candidates[i]);
    missing += misses_now[i];
    --needed;
    parent.add_row(i, 1, misses_now);
  }
  const std::vector<int> kept = having(fates, Fate::open);
  const int n = static_cast<int>(kept.size());
  for (int i : kept) {
    candidates.push_back(parent.candidates[i]);
    misses_chosen.push_back(misses_now[i]);
  }
  if (is_weighted()) {
    costs_.resize(size_t(n) * padded(n));
    for (int i = 0; i < n; ++i) {
      const int32_t* row = parent.costs(kept[i]);
      for (int j = 0; j < n; ++j) costs_[size_t(i) * padded(n) + j] = row[kept[j]];
    }
    return;
  }
  words_ = (n + 31) / 32;
  bits_.reserve(size_t(n) * words_);
  for (int i : kept) {
    for (int first = 0; first < n; first += 32) {
      uint32_t word = 0;
      for (int j = std::min(first + 32, n) - 1; j >= first; --j) {
        word = word << 1 | parent.misses(i, kept[j]);
      }
      bits_.push_back(word);
    }
  }
}

void Subproblem::add_row(int i, int sign, std::vector<Count>& totals) const {
  if (is_weighted()) {
    const int32_t* row = costs(i);
    for (int j = 0; j < count(); ++j) totals[j] += sign * row[j];
    return;
  }
  for (int w = 0; w < words_; ++w) {
    for (uint32_t word = misses(i)[w]; word; word &= word - 1) {
      totals[32 * w + std::countr_zero(word)] += sign;
    }
  }
}

double Subproblem::allowance(Count budget) const {
  return static_cast<double>(budget < missing ? budget : budget - (budget - missing) % step) / edge;
}

Count Subproblem::rounded_up(double edges) const {
  constexpr double kLargest = 0x1p62;  // more than any set misses
  if (!(edges > 0)) return missing;
  const Count least = static_cast<Count>(std::ceil(std::min(edges * edge, kLargest)));
  return least <= missing ? missing : least + (step - (least - missing) % step) % step;
}

bool Subproblem::peel(Count cap, Fates& fates) const {
  return is_weighted() ? peel_by_weight(cap, fates) : peel_by_degree(cap, fates);
}

// A candidate is taken with needed − 1 others, and misses all of them but its neighbours.
bool Subproblem::peel_by_degree(Count cap, Fates& fates) const {
  std::vector<int> neighbours(count(), count() - 1), dropped;
  const auto check = [&](int i) {
    if (fates[i] == Fate::open &&
        misses_chosen[i] + std::max(0, needed - 1 - neighbours[i]) > cap) {
      fates[i] = Fate::dropped;
      dropped.push_back(i);
    }
  };
  for (int i = 0; i < count(); ++i) {
    for (int w = 0; w < words_; ++w) neighbours[i] -= std::popcount(misses(i)[w]);
    check(i);
  }
  for (size_t next = 0; next < dropped.size(); ++next) {
    for (int j = 0; j < count(); ++j) {
      neighbours[j] -= !misses(dropped[next], j);
      check(j);
    }
  }
  return !dropped.empty();
}

// A candidate is taken with needed − 1 others, at best its cheapest. Its own zero stands in for one
// more. They cost no more than the mean, which spares most rows the selection.
bool Subproblem::peel_by_weight(Count cap, Fates& fates) const {
  bool any = false;
  std::vector<int32_t> row;
  for (int i = 0; i < count(); ++i) {
    const Count room = cap - misses_chosen[i];
    const bool mean_fits =
        std::accumulate(costs(i), costs(i) + count(), Count{0}) * needed / count() <= room;
    if (mean_fits) continue;
    row.clear();
    for (int j = 0; j < count(); ++j) {
      if (fates[j] == Fate::open) row.push_back(costs(i)[j]);
    }
    const auto last = row.begin() + std::min<Count>(needed, std::ssize(row));
    std::ranges::nth_element(row, last);
    if (std::accumulate(row.begin(), last, Count{0}) <= room) continue;
    fates[i] = Fate::dropped;
    any = true;
  }
  return any;
}

// How much more than v the pivot can miss of v's needed − 1 partners.
Count Subproblem::most_lost(int pivot, int v) const {
  if (!is_weighted()) {
    int loss = -misses(pivot, v);
    for (int w = 0; w < words_; ++w) loss += std::popcount(misses(pivot)[w] & ~misses(v)[w]);
    return std::min(loss, needed - 1);
  }
  const int32_t *own = costs(pivot), *other = costs(v);
  Count loss = -own[v];
  for (int j = 0; j < count(); ++j) loss += std::max(0, own[j] - other[j]);
  return loss;
}

// Swapping v for the pivot loses nothing if the chosen make up for what its partners can cost.
void Subproblem::drop_dominated(int pivot, Fates& fates) const {
  for (int v = 0; v < count(); ++v) {
    const Count gain = misses_chosen[v] - misses_chosen[pivot];
    if (v != pivot && gain >= 0 && most_lost(pivot, v) <= gain) fates[v] = Fate::dropped;
  }
}

}  // namespace qc::semidefinite
