#include "weighted/list_node.hpp"

#include <functional>
#include <numeric>

namespace qc::weighted {
namespace {

// Another pass is made while the last one decided at least this share of the candidates.
constexpr int kWorthwhileShare = 32;

// The sum of the `count` greatest. They come first afterwards, the least of them last.
Count greatest_sum(std::vector<Count>& values, int count) {
  std::nth_element(values.begin(), values.begin() + count - 1, values.end(), std::greater{});
  return std::accumulate(values.begin(), values.begin() + count, Count{0});
}

}  // namespace

void ListNode::begin(const Subproblem& problem, Meter& meter) {
  states_.resize(graph_.size(), kOut);
  links_.resize(graph_.size());
  outside_.resize(graph_.size());
  values_.resize(graph_.size());
  problem_ = {{}, problem.groups, problem.needs};
  for (const Side side : kSides) {
    for (const Vertex v : problem.groups[side]) states_[v] = side;
  }
  for (const Vertex v : problem.members) admit(v, meter);
}

void ListNode::end() {
  go_back_to(0);
  for (const auto& group : problem_.groups) {
    for (const Vertex v : group) states_[v] = kOut;
  }
  for (const Vertex v : problem_.members) {
    states_[v] = kOut;
    for (const Vertex u : graph_.neighbours(v)) links_[u] = 0;
  }
  weight_ = 0;
}

void ListNode::admit(Vertex v, Meter& meter) {
  states_[v] = kMember;
  problem_.members.push_back(v);
  weight_ += links_[v];
  graph_.each_edge(v, [&](Vertex u, Weight w) { links_[u] += w; });
  meter.add(graph_.degree(v));
}

bool ListNode::take(Vertex v, Meter& meter) {
  if (!is_candidate(v) || problem_.needs[states_[v]] == 0) return false;
  steps_.push_back({v, Side(states_[v])});
  --problem_.needs[states_[v]];
  admit(v, meter);
  return true;
}

void ListNode::drop(Vertex v) {
  steps_.push_back({v, Side(states_[v])});
  states_[v] = kOut;
}

void ListNode::go_back_to(std::size_t steps) {
  tidy();
  for (; steps_.size() > steps; steps_.pop_back()) {
    const auto [v, side] = steps_.back();
    if (states_[v] == kMember) {
      graph_.each_edge(v, [&](Vertex u, Weight w) { links_[u] -= w; });
      weight_ -= links_[v];
      problem_.members.pop_back();
      ++problem_.needs[side];
    }
    states_[v] = side;
    problem_.groups[side].push_back(v);
  }
}

void ListNode::tidy() {
  for (auto& group : problem_.groups)
    std::erase_if(group, [&](Vertex v) { return !is_candidate(v); });
}

bool ListNode::reduce(Call& call, bool may_take) {
  const auto has_enough = [&] {
    tidy();
    return std::ssize(problem_.groups[kNear]) >= problem_.needs[kNear] &&
           std::ssize(problem_.groups[kFar]) >= problem_.needs[kFar];
  };
  for (;;) {
    const std::size_t before = steps();
    if (!has_enough() || !apply_rest(call) || !apply_cap(call)) return false;
    if (!has_enough() || !apply_heaviest(call, may_take)) return false;
    if (call.rung.connected && !apply_reach(call.meter)) return false;
    if (!has_enough()) return false;
    // A whole set must pass the rules as it stands.
    const bool is_whole = problem_.needs == std::array{0, 0};
    const Count decided = static_cast<Count>(steps() - before);
    if (decided == 0) return true;
    if (!is_whole && (decided * kWorthwhileShare < problem_.size() || call.meter.stopped()))
      return true;
  }
}

// The most that v weighs to what each group gives, if it is in the set itself.
std::array<Count, 2> ListNode::prospects(Vertex v, Meter& meter) const {
  std::array<int, 2> left = problem_.needs;
  if (is_candidate(v)) --left[states_[v]];
  Count near = 0, far = 0, ticks = 8;
  int near_left = left[kNear], far_left = left[kFar];
  graph_.each_heaviest(v, [&](Vertex u, Weight w) {
    const bool is_near = (states_[u] == kNear) & (near_left > 0);
    const bool is_far = (states_[u] == kFar) & (far_left > 0);
    near += is_near ? w : 0;
    far += is_far ? w : 0;
    near_left -= is_near;
    far_left -= is_far;
    ++ticks;
    return near_left + far_left > 0;
  });
  meter.add(ticks);
  return {near, far};
}

// A candidate that cannot be strong enough goes, and such a member ends the node.
bool ListNode::apply_cap(Call& call) {
  const Demand demand(call.rung);
  for (std::size_t i = 0; i < problem_.members.size(); ++i) {
    const Vertex v = problem_.members[i];
    const Count least = i < call.rung.required.size() ? demand.required_strength : demand.strength;
    if (links_[v] >= least) continue;
    const auto [near, far] = prospects(v, call.meter);
    if (links_[v] + near + far < least) return false;
  }
  const int others = problem_.needs[kNear] + problem_.needs[kFar] - 1;
  for (const Side side : kSides) {
    for (const Vertex v : problem_.groups[side]) {
      if (problem_.needs[side] == 0 || links_[v] + graph_.top(v, others) < demand.strength) {
        drop(v);
        continue;
      }
      const auto [near, far] = prospects(v, call.meter);
      outside_[v] = 2 * (links_[v] + (side == kFar ? near : 0));
      values_[v] = outside_[v] + (side == kFar ? far : near);
      if (links_[v] + near + far < demand.strength) drop(v);
    }
  }
  return true;
}

// Gilmore and Lawler's bound, as on a matrix.
bool ListNode::apply_heaviest(Call& call, bool may_take) {
  Count slack = 2 * (weight_ - Demand(call.rung).weight);
  std::array<Count, 2> prices{}, shares{};
  for (const Side side : kSides) {
    if (problem_.needs[side] == 0) continue;
    sorted_.clear();
    for (const Vertex v : problem_.groups[side]) sorted_.push_back(values_[v]);
    slack += shares[side] = greatest_sum(sorted_, problem_.needs[side]);
    prices[side] = sorted_[problem_.needs[side] - 1];
    call.meter.add(4 * std::ssize(sorted_));
  }
  if (slack < 0) return false;
  for (const Side side : kSides) {
    wanted_[side] = shares[side] - slack;
    for (const Vertex v : problem_.groups[side]) {
      if (values_[v] < prices[side] - slack) drop(v);
      if (values_[v] > prices[side] + slack && may_take) take(v, call.meter);
    }
  }
  return true;
}

// The new members have at best the greatest links, and weigh no more among themselves than any can.
bool ListNode::apply_rest(Call& call) {
  Count most = weight_ + most_weight(graph_, call, problem_.needs[kNear] + problem_.needs[kFar]);
  for (const Side side : kSides) {
    if (problem_.needs[side] == 0) continue;
    sorted_.clear();
    for (const Vertex v : problem_.groups[side]) sorted_.push_back(links_[v]);
    most += greatest_sum(sorted_, problem_.needs[side]);
    call.meter.add(4 * std::ssize(sorted_));
  }
  return most >= Demand(call.rung).weight;
}

// A connected set lies in one component, by positive edges, of the members and candidates together.
bool ListNode::apply_reach(Meter& meter) {
  constexpr std::uint8_t kReached = 4;
  if (problem_.members.empty()) return true;
  queue_.assign(1, problem_.members[0]);
  states_[queue_[0]] |= kReached;
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    meter.add(std::ssize(graph_.heaviest(queue_[next])));
    for (const Vertex u : graph_.heaviest(queue_[next])) {
      if (states_[u] >= kOut) continue;
      states_[u] |= kReached;
      queue_.push_back(u);
    }
  }
  for (const auto& group : problem_.groups) {
    for (const Vertex v : group) {
      if (is_candidate(v)) drop(v);
    }
  }
  const bool whole =
      std::ranges::all_of(problem_.members, [&](Vertex v) { return states_[v] & kReached; });
  for (const Vertex v : queue_) states_[v] ^= kReached;
  return whole;
}

Vertex ListNode::best_linked() const {
  const auto& group = problem_.groups[problem_.needs[kNear] > 0 ? kNear : kFar];
  return *std::ranges::max_element(group, {},
                                   [&](Vertex v) { return std::tuple(links_[v], values_[v], -v); });
}

}  // namespace qc::weighted
