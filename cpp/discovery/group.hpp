// A set of vertices that knows, at any time, what adding or dropping one vertex would make of it.
#pragma once

#include <cstdint>
#include <limits>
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
      : network(graph), vertices_(graph.size()), places_(graph.size()) {
    for (const int side : {0, 1}) tabulate_choices(side);
  }

  // Adds a vertex that is outside, or drops one that is inside, at the cost of its degree.
  void toggle(Vertex v);
  void clear();

  // The tally that `toggle(v)` would leave.
  Tally toggled(Vertex v) const;
  // The density that adding an outsider would leave.
  double density_with(Vertex v) const {
    Tally next = tally_;
    ++next.sizes[network.side(v)];
    next.edges += links(v);
    return network.chance.density(next);
  }
  const Tally& tally() const { return tally_; }
  double surprise() const { return surprise_if_above(tally_, -kInfinity); }
  // The surprise of a tally that `toggled` gave. If that is at most `least`, as it is for most
  // moves, a quicker bound that is at most `least` too may stand in for it.
  double surprise_if_above(const Tally& next, double least) const;
  Found found() const;

  bool holds(Vertex v) const { return vertices_[v].is_member; }
  Vertex links(Vertex v) const { return vertices_[v].links; }
  // How many members an outsider could be linked to.
  Vertex possible_links(Vertex v) const {
    return tally_.sizes[network.chance.facing(network.side(v))];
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
  struct State {
    std::uint32_t links : 30 = 0;
    std::uint32_t is_member : 1 = false, is_nearby : 1 = false;
  };

  void tabulate_choices(int side);

  std::vector<State> vertices_;
  std::vector<Vertex> members_, nearby_;
  std::vector<Vertex> places_;  // of members, in `members_`
  // For each side, the degrees that members have had, the greatest first, with how many now do.
  std::array<std::vector<DegreeCount>, 2> degrees_;
  std::array<Count, 2> degree_sums_{};
  // For each side, ln C(n, s) for every size s that is within one move.
  std::array<std::vector<double>, 2> log_choices_;
  Tally tally_;
};

}  // namespace qc::discovery
