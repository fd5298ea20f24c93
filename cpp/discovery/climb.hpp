// The moves of a climb. Each raises the score, which depends only on the group, so a climb ends.
#pragma once

#include <algorithm>
#include <array>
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

// Climbs by the surprise, plus `bonus(v)` for each member v.
template <class Bonus>
class Climb {
 public:
  Climb(Group& group, const StopFlag& stop, Bonus bonus)
      : group_(group), stop_(stop), bonus_(bonus) {}

  // Adds some of the outsiders that `admits` accepts, and returns whether it found any.
  template <class Admits>
  bool grow(Admits admits) {
    return sweep(group_.nearby(), false, outsiders(admits));
  }

  // Adds the best of them, even at a loss.
  template <class Admits>
  bool force(Admits admits) {
    return sweep(group_.nearby(), true, outsiders(admits));
  }

  // Forces the group to grow until it is a finding or has `size` members.
  template <class Admits>
  void get_going(std::size_t size, Admits admits) {
    while (group_.members().size() < size && !is_finding(group_) && force(admits)) continue;
  }

  // Drops members until none is a hanger-on, whose leaving would raise the score.
  void shed() {
    while (sweep(group_.members(), false, [](Vertex) { return true; })) continue;
  }

 private:
  static constexpr double kLeastGain = 1e-9;  // above the rounding of a bonus
  static constexpr Count kStepsPerGain = 30;

  template <class Admits>
  auto outsiders(Admits admits) const {
    return
        [this, admits](Vertex v) { return group_.links(v) >= 2 && !group_.holds(v) && admits(v); };
  }

  // What toggling `v` adds to a group of this `surprise`. Exact only where it is above `least`.
  double gain(Vertex v, double surprise, double least) const {
    const double to_beat = surprise - (group_.holds(v) ? -bonus_(v) : bonus_(v));
    return group_.surprise_if_above(group_.toggled(v), to_beat + least) - to_beat;
  }

  // Toggles the best of `vertices`, each only if it still gains when its turn comes.
  template <class Movable>
  bool sweep(const std::vector<Vertex>& vertices, bool forced, Movable movable) {
    if (stop_.raised()) return false;
    auto left = static_cast<int>(kSweepShare * group_.members().size());
    list_moves(vertices, movable, forced ? -kInfinity : kLeastGain, left <= 1);
    if (moves_.empty()) return false;
    std::ranges::sort(moves_);
    group_.toggle(moves_.front().second);
    for (std::size_t i = 1; i < moves_.size() && left > 1 && !stop_.raised(); ++i) {
      const Vertex v = moves_[i].second;
      if (!movable(v) || gain(v, group_.surprise(), kLeastGain) <= kLeastGain) continue;
      group_.toggle(v);
      --left;
    }
    return true;
  }

  // Fills `moves_` with those that gain more than `least`. If `only_best`, others may be left out.
  template <class Movable>
  void list_moves(const std::vector<Vertex>& vertices, Movable movable, double least,
                  bool only_best) {
    const Network& network = group_.network;
    const double surprise = group_.surprise();
    moves_.clear();
    too_busy_.assign(group_.members().size() + 1, {network.size(), network.size()});
    group_.steps += std::ssize(vertices);
    for (const Vertex v : vertices) {
      if (!movable(v)) continue;
      group_.steps += kStepsPerGain;
      // Of two outsiders with as many links and no bonus, the one of greater degree adds more
      // expected edges, and so gains less.
      const bool is_plain_outsider = !group_.holds(v) && bonus_(v) == 0;
      Vertex& too_busy = too_busy_[group_.links(v)][network.side(v)];
      if (is_plain_outsider && network.degree(v) >= too_busy) continue;
      if (const double worth = gain(v, surprise, least); worth > least) {
        moves_.emplace_back(-worth, v);
        if (only_best) least = std::max(least, worth - kLeastGain);
      } else if (is_plain_outsider) {
        too_busy = network.degree(v);
      }
    }
  }

  Group& group_;
  const StopFlag& stop_;
  Bonus bonus_;
  std::vector<std::pair<double, Vertex>> moves_;  // each with its gain, negated
  // By links and side: the least degree at which an outsider was seen to gain too little.
  std::vector<std::array<Vertex, 2>> too_busy_;
};

}  // namespace qc::discovery
