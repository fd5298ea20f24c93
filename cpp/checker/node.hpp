// A node of a search tree, and the propagation that the certificate need not spell out.
#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <numeric>
#include <vector>

#include "input.hpp"

namespace checker {

using Vertices = std::vector<int>;

// In a node of at most kMostVertices, no count or cost passes three times that. So all fit 16 bits.
constexpr int kMostVertices = 8192;
using Small = std::int16_t;

// Which pairs of some vertices are not edges.
struct Matrix {
  Vertices vertices;
  std::vector<std::uint8_t> misses;

  int size() const { return static_cast<int>(vertices.size()); }
  const std::uint8_t* row(int i) const { return &misses[i * vertices.size()]; }
};

enum Role : Small { kNear, kFar, kMember, kDropped };
constexpr Role kGroups[] = {kNear, kFar};

// A node's *sets* hold its members and `need` candidates of each group. Such a set is a *solution*
// if it misses at most `budget` edges, and no member misses more than `cap`. Nothing below loses
// one.
struct Node {
  std::shared_ptr<const Matrix> matrix;
  std::vector<Role> role;
  std::array<std::vector<Small>, 3> misses;  // how many of each role each vertex misses
  std::array<int, 2> count{}, need{};
  Number missing = 0;  // among the members
  Number bound = 0;    // after propagation, no set misses fewer
  bool refuted = false;

  // The matrix lists the near group, the far group, and then the members.
  Node(std::shared_ptr<const Matrix> rows, int near, int far)
      : matrix(std::move(rows)), role(matrix->size(), kDropped) {
    misses.fill(std::vector<Small>(size()));
    for (int i = 0; i < size(); ++i) move(i, i < near ? kNear : i < near + far ? kFar : kMember);
  }

  int size() const { return matrix->size(); }
  int spare(Role group) const { return count[group] - need[group]; }
  bool is_candidate(int i) const { return role[i] < kMember; }

  void take(int i) {
    refuted |= role[i] == kDropped;
    if (!is_candidate(i)) return;
    --need[role[i]];
    move(i, kMember);
  }

  void drop(int i) {
    refuted |= role[i] == kMember;
    if (is_candidate(i)) move(i, kDropped);
  }

  // Applies the rules until none decides a candidate. False if the node is refuted.
  bool propagate(Number budget, int cap, Input& clock) {
    for (int before = -1; !refuted && before != count[kNear] + count[kFar];) {
      before = count[kNear] + count[kFar];
      clock.spend(16 * size());
      for (const Role group : kGroups) refuted |= need[group] < 0 || spare(group) < 0;
      refuted |= missing > budget;
      if (!refuted) apply_cap(budget - missing, cap);
      if (refuted || before != count[kNear] + count[kFar]) continue;
      if (3 * std::ranges::count(role, kDropped) > size()) forget_dropped();
      apply_costs(budget - missing);
    }
    return !refuted;
  }

 private:
  using Costs = std::vector<Small>;

  // The sum of a group's `need` cheapest costs, the dearest of those, and the next.
  struct Cheapest {
    Number sum = 0, last = 0, next = 0;
    Costs costs;
  };

  static constexpr Small kAbsent = 32767;  // the cost of what is not in the group

  void move(int i, Role to) {
    const Role from = std::exchange(role[i], to);
    if (from < kMember) --count[from];
    if (to < kMember) ++count[to];
    if (to == kMember) missing += misses[kMember][i];
    if (from != kDropped) add_row(misses[from].data(), matrix->row(i), size(), -1);
    if (to != kDropped) add_row(misses[to].data(), matrix->row(i), size(), 1);
  }

  static void add_row(Small* __restrict counts, const std::uint8_t* row, int size, Small sign) {
    for (int j = 0; j < size; ++j) counts[j] += sign * row[j];
  }

  // Only `spare` of a group are left out, so each vertex misses at least so many of the rest.
  static Small least(Small missed, Small spare) { return std::max<Small>(missed - spare, 0); }

  void apply_cap(Number left, int cap) {
    const int n = size();
    const Small near = spare(kNear), far = spare(kFar), limit = std::min<Number>(cap, left);
    std::vector<Small> total(n);
    for (int i = 0; i < n; ++i) {
      total[i] = misses[kMember][i] + least(misses[kNear][i], near) + least(misses[kFar][i], far);
    }
    std::vector<int> full;  // members that are sure to reach the cap
    for (int i = 0; i < n; ++i) {
      if (role[i] != kMember || total[i] < cap) continue;
      refuted |= total[i] > cap;
      if (misses[kNear][i] + misses[kFar][i] > 0) full.push_back(i);
    }
    // A vertex is decided if its other fate would pass the cap, or leave its group no choice.
    std::vector<std::uint8_t> goes(n), stays(n);
    for (const Role group : kGroups) {
      if (count[group] == 0) continue;
      const bool enough = need[group] == 0, tight = spare(group) == 0;
      mark(goes, group, [&, t = total.data()](int j) { return enough | (t[j] > limit); });
      if (tight) mark(stays, group, [](int) { return true; });
      for (const int i : full) {
        const std::uint8_t* const row = matrix->row(i);
        if (misses[group][i] <= spare(group)) mark(goes, group, [=](int j) { return row[j]; });
        if (misses[group][i] >= spare(group)) mark(stays, group, [=](int j) { return !row[j]; });
      }
    }
    decide(goes, stays);
  }

  // Two bounds for each group, in halves of an edge, on what its new members add. Edges between the
  // groups are charged to the far one.
  void apply_costs(Number left) {
    std::array<std::array<Cheapest, 2>, 2> bounds;
    std::array<Number, 2> share{};
    const int n = size();
    for (const Role group : kGroups) {
      if (count[group] == 0) continue;
      const Small own = spare(group), r = need[group], across = group == kFar ? spare(kNear) : n;
      Costs plain(n), cover(n);
      int refund = 0;
      for (int i = 0; i < n; ++i) {
        const Small outside = 2 * (misses[kMember][i] + least(misses[kNear][i], across));
        const Small inside = misses[group][i], to_taken = std::min(inside, r);
        const Small absent = role[i] == group ? 0 : kAbsent;
        // A missing edge between two new members is charged half to each.
        plain[i] = absent | (outside + least(inside, own));
        // `inside` also counts the misses to those left out, each of which has at most `to_taken`.
        cover[i] = absent | (outside + inside + to_taken);
        refund += absent ? 0 : to_taken;
      }
      bounds[group] = {cheapest(std::move(plain), r), cheapest(std::move(cover), r)};
      bounds[group][1].sum -= refund;
      share[group] = std::max(bounds[group][0].sum, bounds[group][1].sum);
    }
    bound = missing + (share[kNear] + share[kFar] + 1) / 2;
    if ((refuted = share[kNear] + share[kFar] > 2 * left)) return;

    // A dear candidate would displace the last of the cheapest. A cheap one would let in the next.
    std::vector<std::uint8_t> goes(n), stays(n);
    for (const Role group : kGroups) {
      if (count[group] == 0) continue;
      for (const auto& [sum, last, next, costs] : bounds[group]) {
        const Number slack = 2 * left - share[1 - group] - sum;
        const Small dear = std::min<Number>(last + slack, kAbsent);
        const Small cheap = std::max<Number>(next - slack, 0);
        mark(goes, group, [=, cost = costs.data()](int j) { return cost[j] > dear; });
        mark(stays, group, [=, cost = costs.data()](int j) { return cost[j] < cheap; });
      }
    }
    decide(goes, stays);
  }

  // More than `r` of the costs are present, and r > 0.
  static Cheapest cheapest(Costs costs, int r) {
    const auto up_to = [&](Small price) {
      Small found = 0;
      for (const Small cost : costs) found += cost <= price;
      return found;
    };
    Small last = 0, high = 31, next = kAbsent;
    while (up_to(high) < r) last = high + 1, high = 2 * high + 1;
    while (last < high) {
      const Small middle = (last + high) / 2;
      up_to(middle) < r ? last = middle + 1 : high = middle;
    }
    int saved = 0;
    for (const Small cost : costs) {
      saved += least(last, cost);
      next = std::min<Small>(next, cost | (cost > last ? 0 : kAbsent));
    }
    return {Number{last} * r - saved, last, up_to(last) > r ? last : next, std::move(costs)};
  }

  void mark(std::vector<std::uint8_t>& marks, Role group, auto test) const {
    std::uint8_t* __restrict const out = marks.data();
    const Role* const roles = role.data();
    for (int j = 0, n = size(); j < n; ++j) out[j] |= (roles[j] == group) & test(j);
  }

  void decide(const std::vector<std::uint8_t>& goes, const std::vector<std::uint8_t>& stays) {
    for (const Role group : kGroups) {  // only to spare the work of dropping them
      Small going = 0;
      for (int i = 0, n = size(); i < n; ++i) going += goes[i] & (role[i] == group);
      refuted |= going > spare(group);
    }
    for (int i = 0, n = refuted ? 0 : size(); i < n; ++i) {
      if (goes[i]) drop(i);
      if (stays[i]) take(i);
    }
  }

  // Moves to a smaller matrix, so that every pass is shorter.
  void forget_dropped() {
    std::vector<int> kept;
    for (int i = 0; i < size(); ++i) {
      if (role[i] != kDropped) kept.push_back(i);
    }
    const auto pick = [&](const auto* from, auto* to) {
      for (const int i : kept) *to++ = from[i];
    };
    const std::size_t n = kept.size();
    Matrix smaller{Vertices(n), std::vector<std::uint8_t>(n * n)};
    pick(matrix->vertices.data(), smaller.vertices.data());
    for (std::size_t i = 0; i < n; ++i) pick(matrix->row(kept[i]), &smaller.misses[i * n]);
    for (auto& counts : misses) pick(counts.data(), counts.data()), counts.resize(n);
    std::erase(role, kDropped);
    matrix = std::make_shared<const Matrix>(std::move(smaller));
  }
};

}  // namespace checker
