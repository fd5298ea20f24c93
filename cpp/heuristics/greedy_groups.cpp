#include "heuristics/greedy_groups.hpp"

#include <algorithm>

namespace qc {
namespace {

// Of its last count of strong edges. A seed with fewer waits for another turn.
constexpr double kSeedKept = 0.75;
// Of the greatest degrees, when several vertices would add as much to a group.
constexpr std::size_t kTiesTried = 16;

}  // namespace

GreedyGroups::GreedyGroups(const Csr& graph, std::span<const std::int32_t> weights, Terms terms)
    : graph_(graph),
      weights_(weights),
      terms_(std::move(terms)),
      states_(graph.size()),
      is_spent_(terms_.overlap ? graph.targets.size() : 0),
      pulls_(graph.size()) {}

void GreedyGroups::take(std::span<const Vertex> group) {
  for (const Vertex v : group) states_[v] = State::kTaken;
  if (!terms_.overlap) return;
  for (const Vertex v : group) {
    for (Count arc = graph_.offsets[v]; arc < graph_.offsets[v + 1]; ++arc) {
      if (states_[graph_.targets[arc]] == State::kTaken && weight(arc) > 0) is_spent_[arc] = true;
    }
  }
  for (const Vertex v : group) states_[v] = State::kFar;
}

// A seed serves for as long as it is left, and gives a group.
std::vector<Vertex> GreedyGroups::next(const StopFlag& stop) {
  for (; !stop.raised(); seed_ = -1) {
    if (seed_ < 0 && (seed_ = next_seed(stop)) < 0) break;
    if (!is_free(seed_)) continue;
    if (std::vector<Vertex> group = grow(seed_, stop); std::ssize(group) >= terms_.min_size) {
      take(group);
      return group;
    }
  }
  return {};
}

Count GreedyGroups::weight(Count arc) const {
  if (terms_.overlap && is_spent_[arc]) return 0;
  return weights_.empty() ? 1 : weights_[arc];
}

GreedyGroups::Limits GreedyGroups::limits(int size) {
  while (std::ssize(limits_) < size) limits_.push_back(terms_.limits(std::ssize(limits_) + 1));
  return limits_[size - 1];
}

Vertex GreedyGroups::strong_edges(Vertex v) const {
  Vertex count = 0;
  for (Count arc = graph_.offsets[v]; arc < graph_.offsets[v + 1]; ++arc)
    count += weight(arc) >= terms_.strong && is_free(graph_.targets[arc]);
  return count;
}

// −1 if none is left.
Vertex GreedyGroups::next_seed(const StopFlag& stop) {
  const auto enqueue = [&](Vertex v, Vertex count) {
    if (count > 0 || terms_.min_size == 1) seeds_.emplace(count, -v);
  };
  for (; counted_ < graph_.size() && !stop.raised(); ++counted_) {
    if (is_free(counted_)) enqueue(counted_, strong_edges(counted_));
  }
  while (!seeds_.empty() && !stop.raised()) {
    const Vertex last = seeds_.top().first, v = -seeds_.top().second;
    seeds_.pop();
    if (!is_free(v)) continue;
    const Vertex count = strong_edges(v);
    if (count >= kSeedKept * last) return v;
    enqueue(v, count);
  }
  return -1;
}

// Returns the largest group on the way.
std::vector<Vertex> GreedyGroups::grow(Vertex seed, const StopFlag& stop) {
  std::vector<Vertex> members, best;
  near_.assign(1, seed);
  Count missing = 0;
  for (Vertex v = seed; v >= 0 && !stop.raised(); v = most_pulled()) {
    const Count others = std::ssize(members);
    const auto [allowed, budget, member_cap] = limits(static_cast<int>(others) + 1);
    if ((missing += others * terms_.unit - pulls_[v]) > allowed) break;
    members.push_back(v);
    states_[v] = State::kMember;
    pull_by(v, 1);

    const auto weakest = std::ranges::min_element(members, {}, [&](Vertex u) { return pulls_[u]; });
    const Count misses = others * terms_.unit - pulls_[*weakest];
    if (missing <= budget && misses <= member_cap && members.size() > best.size()) best = members;
    // An early member that has fallen far behind would spoil all larger sets. Where the set must be
    // connected, none leaves: each then has an edge to an earlier one.
    if (!terms_.connected && pulls_[*weakest] + terms_.unit < pulls_[v]) {
      states_[*weakest] = State::kDropped;
      pull_by(*weakest, -1);
      members.erase(weakest);
      missing -= misses;
    }
  }
  for (const Vertex v : near_) states_[v] = State::kFar, pulls_[v] = 0;
  return best;
}

void GreedyGroups::pull_by(Vertex member, int sign) {
  for (Count arc = graph_.offsets[member]; arc < graph_.offsets[member + 1]; ++arc) {
    const Vertex v = graph_.targets[arc];
    if (states_[v] == State::kTaken) continue;
    if (states_[v] == State::kFar) states_[v] = State::kNear, near_.push_back(v);
    pulls_[v] += sign * weight(arc);
  }
}

// Of vertices with equal pulls, one whose own neighbours have much pull too. −1 if none has any.
Vertex GreedyGroups::most_pulled() {
  Count most = 1;
  ties_.clear();
  for (const Vertex v : near_) {
    if (!is_free(v) || pulls_[v] < most) continue;
    if (pulls_[v] > most) most = pulls_[v], ties_.clear();
    ties_.push_back(v);
  }
  if (ties_.size() < 2) return ties_.empty() ? -1 : ties_[0];
  const auto tried = ties_.begin() + std::min(ties_.size(), kTiesTried);
  std::ranges::partial_sort(ties_, tried, {},
                            [&](Vertex v) { return std::pair(-graph_.degree(v), v); });
  Vertex best = -1;
  most = -1;
  for (auto tie = ties_.begin(); tie != tried; ++tie) {
    Count sum = 0;
    for (Count arc = graph_.offsets[*tie]; arc < graph_.offsets[*tie + 1]; ++arc) {
      const Vertex u = graph_.targets[arc];
      if (pulls_[u] > 0 && is_free(u) && weight(arc) > 0) sum += pulls_[u];
    }
    if (sum > most) most = sum, best = *tie;
  }
  return best;
}

}  // namespace qc
