// A rung in terms of weight, and what a branch stands for on a weighted graph.
#pragma once

#include <array>

#include "search/call.hpp"
#include "weighted/graph.hpp"

namespace qc::weighted {

constexpr Count pairs(Count size) { return size * (size - 1) / 2; }

// A pair misses kFull less its weight, so each limit on what is missed is a least weight.
struct Demand {
  explicit Demand(const Rung& rung)
      : weight(kFull * pairs(rung.size) - rung.budget),
        required_strength(strength_under(rung.member_cap, rung.size)),
        strength(std::max(required_strength, strength_under(rung.budget - rung.below, rung.size))) {
  }

  // What is still asked of `size` of the members, if each edge of the others weighs `heaviest`.
  Demand of_part(int size, int whole, Count heaviest, Count others_weight) const {
    Demand part = *this;
    part.weight -= others_weight;
    part.required_strength -= (whole - size) * heaviest;
    part.strength -= (whole - size) * heaviest;
    return part;
  }

  Count weight;             // of the set
  Count required_strength;  // of each required member
  Count strength;           // of each other member

 private:
  static Count strength_under(Count cap, Count size) {
    return kFull * (size - 1) - std::min(cap, 2 * kFull * (size - 1));
  }
};

// The most that any `count` vertices weigh: by the rung's lower bounds, and by the greatest
// strength.
inline Count most_weight(const Graph& graph, const Call& call, int count) {
  if (count < 2) return 0;
  const Count lower_bound = call.techniques.rest ? call.rung.lower_bound(count) : 0;
  return std::min(kFull * pairs(count) - lower_bound, count * graph.top(count - 1) / 2);
}

// Candidates come in two groups, and it is known how many each must give. The weight across is
// charged to the far group alone, since the near one has few to spare.
enum Side { kNear, kFar };
inline constexpr Side kSides[] = {kNear, kFar};

// The sets of all the members, the required ones first, and so many of each group.
struct Subproblem {
  std::vector<Vertex> members;
  std::array<std::vector<Vertex>, 2> groups;
  std::array<int, 2> needs{};

  Count size() const { return std::ssize(members) + std::ssize(groups[0]) + std::ssize(groups[1]); }
};

// As a branch's `non_neighbours`: its root is not the outermost member, but one that is at least as
// strong as the average. Such a branch cannot be cut short and resumed.
inline constexpr int kAnchored = -2;

// A branch of the sets within the core, which need not hold its root, the core's outermost vertex.
// It is told by a count of non-neighbours that no set can have. It has all those sets, or those
// with just so many members outside one module.
struct CoreBranch {
  static constexpr int kWhole = -1;

  int module = kWhole;
  int outside = 0;

  static bool is(const Branch& branch, int size) { return branch.non_neighbours >= size; }
  static CoreBranch of(const Branch& branch, int size) {
    return {branch.non_neighbours / size - 2, branch.non_neighbours % size};
  }
  Branch branch(const Graph& graph, int size) const {
    return {graph.core_size() - 1, (module + 2) * size + outside, {}, {}};
  }
};

}  // namespace qc::weighted
