// A set of vertices that knows, at any time, what adding or dropping one vertex would make of it.
#pragma once

#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "discovery/network.hpp"

namespace qc::discovery {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

// A group as plain data.
struct Found {
  std::vector<Vertex> members;  // sorted
  double surprise = 0;
};

class Group {
 public:
  explicit Group(const Network& graph)
      : network(graph), links_(graph.size()), flags_(graph.size()), places_(graph.size()) {
    for (const int side : {0, 1}) tabulate_choices(side);
  }

  // Adds a vertex that is outside, or drops one that is inside, at the cost of its degree.
  void toggle(Vertex v);
  void clear();

  // The tally that `toggle(v)` would leave.
  Tally toggled(Vertex v) const;
  const Tally& tally() const { return tally_; }
  double surprise() const {
    if (!surprise_) surprise_ = surprise_if_above(tally_, -kInfinity);
    return *surprise_;
  }
  // The surprise of a tally that `toggled` gave. If that is at most `least`, as it is for most
  // moves, a quicker bound that is at most `least` too may stand in for it.
  double surprise_if_above(const Tally& next, double least) const;
  Found found() const;

  bool holds(Vertex v) const { return flags_[v].is_member; }
  Vertex links(Vertex v) const { return links_[v]; }
  // The fewest links that join a vertex of `side` to more than `share` of the members it faces.
  Count links_for_share(double share, int side) const {
    return static_cast<Count>(share * tally_.sizes[network.chance.facing(side)]) + 1;
  }
  // The fewest links with which an outsider of `side` would leave the group at least so dense.
  Count links_for_density(double density, int side) const {
    Tally next = tally_;
    ++next.sizes[side];
    return static_cast<Count>(std::ceil(density * network.chance.pairs(next))) - next.edges;
  }
  const std::vector<Vertex>& members() const { return members_; }
  // A hash of the members, in any order.
  std::uint64_t fingerprint() const;
  // Includes every vertex that has two links to the group and is not barred.
  const std::vector<Vertex>& nearby() const { return nearby_; }

  const Network& network;
  Count steps = 0;  // of work, which stand in for a clock so that runs repeat

 private:
  struct DegreeCount {
    Count degree, count;
  };
  struct Flags {
    bool is_member : 1 = false, is_nearby : 1 = false;
  };

  void link_neighbours(Vertex v);
  void tabulate_choices(int side);

  std::vector<Vertex> links_;
  std::vector<Flags> flags_;
  std::vector<Vertex> members_, nearby_;
  std::vector<Vertex> twice_linked_;  // room for `link_neighbours`
  std::vector<Vertex> places_;        // of members, in `members_`
  // For each side, the degrees that members have had, the greatest first, with how many now do.
  std::array<std::vector<DegreeCount>, 2> degrees_;
  std::array<Count, 2> degree_sums_{};
  // For each side, ln C(n, s) for every size s that is within one move.
  std::array<std::vector<double>, 2> log_choices_;
  Tally tally_;
  mutable std::optional<double> surprise_;  // of `tally_`, once it has been asked for
};

}  // namespace qc::discovery
