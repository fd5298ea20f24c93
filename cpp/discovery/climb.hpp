// The moves of a climb. Each raises the score, which depends only on the group, so a climb ends.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <utility>
#include <vector>

#include "common/stop.hpp"
#include "discovery/group.hpp"
#include "discovery/params.hpp"
#include "discovery/starts.hpp"

namespace qc::discovery {

inline void begin_with_pair(Group& group, const Start& start) {
  group.clear();
  group.toggle(start.first);
  group.toggle(start.second);
}

// The pair, and all the neighbours that it shares.
inline void begin_with_neighbours(Group& group, const Start& start) {
  begin_with_pair(group, start);
  for (const Vertex v : std::vector(group.nearby())) group.toggle(v);
}

// On two sides, a pair has no edge to grow from.
inline void begin_at(Group& group, const Start& start) {
  (group.network.chance.two_sided() ? begin_with_neighbours : begin_with_pair)(group, start);
}

// Whether a group may be listed. A star is no block, and the whole graph is no finding.
inline bool is_finding(const Group& group) {
  const Tally& tally = group.tally();
  const bool has_shape =
      group.network.chance.two_sided() ? std::ranges::min(tally.sizes) >= 2 : tally.sizes[0] >= 3;
  return has_shape && tally.edges < group.network.edge_count() && group.surprise() > 0;
}

// The vertices that earn a bonus as members, if any do.
struct Seeds {
  std::span<const char> flags;  // one for each vertex, or none
  double bonus = 0;

  bool hold(Vertex v) const { return !flags.empty() && flags[v]; }
};

// Climbs by the surprise, plus the bonus of each seed among the members. A `rule(side, is_seed)`
// gives the fewest links with which such an outsider may join the group as it then is.
class Climb {
 public:
  Climb(Group& group, const StopFlag& stop, Seeds seeds = {})
      : group_(group), stop_(stop), seeds_(seeds) {}

  // Adds some of the outsiders that `rule` admits, and returns whether it found any.
  template <class Rule>
  bool grow(Rule rule) {
    return add(rule, kLeastGain);
  }

  // Adds the best of them, even at a loss.
  template <class Rule>
  bool force(Rule rule) {
    return add(rule, -kInfinity);
  }

  // Forces the group to grow until it is a finding or has `size` members.
  template <class Rule>
  void get_going(std::size_t size, Rule rule) {
    while (group_.members().size() < size && !is_finding(group_) && force(rule)) continue;
  }

  // Drops members until none is a hanger-on, whose leaving would raise the score.
  void shed() {
    do group_.steps += std::ssize(group_.members());
    while (sweep(group_.members(), kLeastGain, [](Vertex) { return true; }));
  }

 private:
  static constexpr double kLeastGain = 1e-9;  // above the rounding of a bonus
  static constexpr Count kStepsPerGain = 30;

  template <class Rule>
  bool add(Rule rule, double least) {
    const Network& network = group_.network;
    const auto fewest_links = [&](int side, bool is_seed) {
      return std::max<Count>(2, rule(side, is_seed));
    };
    const Count fewest[2][2] = {{fewest_links(0, false), fewest_links(0, true)},
                                {fewest_links(1, false), fewest_links(1, true)}};
    // The processor cannot guess who is admitted, so the loop does not branch on that.
    const std::vector<Vertex>& nearby = group_.nearby();
    if (admitted_.size() < nearby.size()) admitted_.resize(nearby.size());
    std::size_t count = 0;
    for (const Vertex v : nearby) {
      const bool has_links = group_.links(v) >= fewest[network.side(v)][seeds_.hold(v)];
      const bool is_outside = !group_.holds(v);
      admitted_[count] = v;
      count += has_links && is_outside;
    }
    group_.steps += std::ssize(nearby);
    return sweep(std::span(admitted_).first(count), least, [&](Vertex v) {
      return group_.links(v) >= fewest_links(network.side(v), seeds_.hold(v));
    });
  }

  // What toggling `v` adds to the score. Exact only where it is above `least`.
  double gain(Vertex v, double least) const {
    const double bonus = seeds_.hold(v) ? seeds_.bonus : 0;
    const double to_beat = group_.surprise() - (group_.holds(v) ? -bonus : bonus);
    return group_.surprise_if_above(group_.toggled(v), to_beat + least) - to_beat;
  }

  // Toggles the best of `vertices` that gain more than `least`. Each after the first must still be
  // `movable`, and still gain, when its turn comes.
  template <class Movable>
  bool sweep(std::span<const Vertex> vertices, double least, Movable movable) {
    if (stop_.raised()) return false;
    auto left = static_cast<int>(kSweepShare * group_.members().size());
    list_moves(vertices, least, left <= 1);
    if (moves_.empty()) return false;
    std::ranges::sort(moves_);
    group_.toggle(moves_.front().second);
    for (std::size_t i = 1; i < moves_.size() && left > 1 && !stop_.raised(); ++i) {
      const Vertex v = moves_[i].second;
      if (!movable(v) || gain(v, kLeastGain) <= kLeastGain) continue;
      group_.toggle(v);
      --left;
    }
    return true;
  }

  // Fills `moves_` with those that gain more than `least`. If `only_best`, others may be left out.
  void list_moves(std::span<const Vertex> vertices, double least, bool only_best) {
    const Network& network = group_.network;
    moves_.clear();
    too_busy_.assign(group_.members().size() + 1, {network.size(), network.size()});
    group_.steps += kStepsPerGain * std::ssize(vertices);
    for (const Vertex v : vertices) {
      // Of two outsiders with as many links and no bonus, the one of greater degree adds more
      // expected edges, and so gains less.
      const bool is_plain_outsider = !group_.holds(v) && !seeds_.hold(v);
      Vertex& too_busy = too_busy_[group_.links(v)][network.side(v)];
      if (is_plain_outsider && network.degree(v) >= too_busy) continue;
      if (const double worth = gain(v, least); worth > least) {
        moves_.emplace_back(-worth, v);
        if (only_best) least = std::max(least, worth - kLeastGain);
      } else if (is_plain_outsider) {
        too_busy = network.degree(v);
      }
    }
  }

  Group& group_;
  const StopFlag& stop_;
  const Seeds seeds_;
  std::vector<Vertex> admitted_;
  std::vector<std::pair<double, Vertex>> moves_;  // each with its gain, negated
  // By links and side: the least degree at which an outsider was seen to gain too little.
  std::vector<std::array<Vertex, 2>> too_busy_;
};

}  // namespace qc::discovery
