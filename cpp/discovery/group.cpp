#include "discovery/group.hpp"

#include <algorithm>
#include <functional>

namespace qc::discovery {

Tally Group::toggled(Vertex v) const {
  const Chance& chance = network.chance;
  const int side = network.side(v), facing = chance.facing(side), sign = holds(v) ? -1 : 1;
  const Count degree = network.degree(v);
  Count products = degree * degree_sums_[facing];
  for (const auto& [other, count] : degrees_[facing]) {  // only a pair of hubs passes the cap
    if (degree * other <= chance.scale) break;
    products -= count * (degree * other - chance.scale);
  }
  if (holds(v) && side == facing) products -= std::min(degree * degree, chance.scale);
  return {{tally_.sizes[0] + sign * (1 - side), tally_.sizes[1] + sign * side},
          tally_.edges + sign * links(v),
          tally_.products + sign * products};
}

double Group::surprise_if_above(const Tally& next, double least) const {
  const double choices = log_choices_[0][next.sizes[0]] + log_choices_[1][next.sizes[1]];
  const double expected = network.chance.expected_edges(next);
  const double bound = poisson_surprise_bound(next.edges, expected) - choices;
  return bound <= least ? bound : poisson_surprise(next.edges, expected) - choices;
}

void Group::tabulate_choices(int side) {
  const Vertex all = network.chance.sizes[side];
  std::vector<double>& table = log_choices_[side];
  while (std::ssize(table) <= std::min(tally_.sizes[side] + 1, all)) {
    table.push_back(log_choose(all, std::ssize(table)));
  }
}

void Group::toggle(Vertex v) {
  tally_ = toggled(v);
  surprise_.reset();
  tabulate_choices(network.side(v));
  const Count degree = network.degree(v);
  const int sign = holds(v) ? -1 : 1;
  std::vector<DegreeCount>& degrees = degrees_[network.side(v)];
  auto entry = std::ranges::lower_bound(degrees, degree, std::greater{}, &DegreeCount::degree);
  if (entry == degrees.end() || entry->degree != degree) entry = degrees.insert(entry, {degree, 0});
  entry->count += sign;
  degree_sums_[network.side(v)] += sign * degree;
  steps += degree;
  if (holds(v)) {
    members_[places_[v]] = members_.back();
    places_[members_.back()] = places_[v];
    members_.pop_back();
    for (const Vertex u : network.neighbours(v)) --links_[u];
  } else {
    places_[v] = static_cast<Vertex>(members_.size());
    members_.push_back(v);
    link_neighbours(v);
  }
  flags_[v].is_member = !holds(v);
}

// The processor cannot guess which neighbours reach two links, so the long loop does not branch.
void Group::link_neighbours(Vertex v) {
  const std::span<const Vertex> neighbours = network.neighbours(v);
  if (twice_linked_.size() < neighbours.size()) twice_linked_.resize(neighbours.size());
  std::size_t count = 0;
  for (const Vertex u : neighbours) {
    const Vertex links = ++links_[u];
    twice_linked_[count] = u;
    count += links == 2;
  }
  for (const Vertex u : std::span(twice_linked_).first(count)) {
    if (flags_[u].is_nearby || !network.allows(u)) continue;
    flags_[u].is_nearby = true;
    nearby_.push_back(u);
  }
}

void Group::clear() {
  for (const Vertex v : members_) {
    flags_[v] = {};
    for (const Vertex u : network.neighbours(v)) links_[u] = 0;
  }
  for (const Vertex v : nearby_) flags_[v] = {};
  members_.clear();
  nearby_.clear();
  for (auto& degrees : degrees_) degrees.clear();
  degree_sums_ = {};
  tally_ = {};
  surprise_.reset();
}

std::uint64_t Group::fingerprint() const {
  std::uint64_t sum = 0;
  for (const Vertex v : members_) {  // each is scrambled as in SplitMix64
    std::uint64_t bits = (v + 1ull) * 0x9e3779b97f4a7c15;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    sum += bits ^ bits >> 31;
  }
  return sum;
}

Found Group::found() const {
  Found copy{members_, surprise()};
  std::ranges::sort(copy.members);
  return copy;
}

}  // namespace qc::discovery
