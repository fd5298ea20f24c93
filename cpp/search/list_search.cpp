#include "search/list_search.hpp"

#include <algorithm>
#include <span>
#include <unordered_set>

namespace qc {
namespace {

constexpr int kDeepest = 500;  // a deeper node is handed back with all above it, to spare the stack
constexpr int kTicksToHandBack = 20;  // for each vertex of a branch, most of them in Python

}  // namespace

void ListSearch::run(const Branch& branch, Call& call) {
  links_.resize(graph_.size());
  states_.resize(graph_.size());
  call_ = &call;
  branch_ = branch;
  too_deep_ = false;
  for (const Vertex v : branch.dropped) states_[v] = State::dropped;
  for (const Vertex v : call.rung.required) join(v);
  join(branch.root);
  for (const Vertex v : branch.taken) join(v);
  explore(0);
  while (!members_.empty()) leave();
  for (const Vertex v : branch.dropped) states_[v] = State::open;
}

void ListSearch::explore(int depth) {
  const std::size_t dropped_before = branch_.dropped.size();
  Vertex unlinked = 0;
  while (++call_->outcome.nodes, members_within_cap() && within_budget()) {
    if (need() == 0) {
      if (!call_->rung.connected || members_connected()) call_->found(members_, missing_);
      break;
    }
    too_deep_ |= depth == kDeepest;
    if (too_deep_ || call_->should_hand_back()) {
      hand_back();
      break;
    }
    Vertex v = best_linked();
    if (v < 0) {
      // Whatever joins now has no edge to any member.
      if (call_->rung.connected) break;
      while (unlinked < branch_.root && !is_open(unlinked)) ++unlinked;
      if ((v = unlinked) == branch_.root) break;
    }
    join(v);
    explore(depth + 1);
    call_->advanced = true;
    leave();
    states_[v] = State::dropped;
    branch_.dropped.push_back(v);
  }
  for (const Vertex v : std::span(branch_.dropped).subspan(dropped_before))
    states_[v] = State::open;
  branch_.dropped.resize(dropped_before);
}

void ListSearch::join(Vertex v) {
  missing_ += std::ssize(members_) - links_[v];
  members_.push_back(v);
  states_[v] = State::member;
  call_->meter.add(20 + 4 * Count{graph_.degree(v)});
  for (const Vertex u : graph_.neighbours(v)) {
    if (links_[u]++ == 0) linked_.push_back(u);
  }
}

void ListSearch::leave() {
  const Vertex v = members_.back();
  for (const Vertex u : graph_.neighbours(v)) {
    if (--links_[u] == 0) linked_.pop_back();
  }
  states_[v] = State::open;
  members_.pop_back();
  missing_ -= std::ssize(members_) - links_[v];
}

// A member needs size − 1 − cap neighbours, from the members and the open vertices. A required
// one has no cap but the member rule's.
bool ListSearch::members_within_cap() const {
  const Rung& rung = call_->rung;
  return std::ranges::all_of(members_, [&](const Vertex& v) {
    const Count cap =
        &v - members_.data() < std::ssize(rung.required) ? rung.member_cap : rung.cap();
    Count wanted = rung.size - 1 - cap - links_[v];
    if (wanted > need()) return false;
    for (const Vertex u : graph_.neighbours(v)) {
      if (wanted <= 0 || u >= branch_.root) break;
      wanted -= is_open(u);
    }
    return wanted <= 0;
  });
}

// The new members miss the old ones that they have no link to, and among themselves at least what
// any set of their number does.
bool ListSearch::within_budget() {
  const Rung& rung = call_->rung;
  const int size = static_cast<int>(members_.size());
  call_->meter.add(20 + 3 * std::ssize(linked_) + 5 * size);
  with_links_.assign(size + 1, 0);
  for (const Vertex v : linked_) with_links_[links_[v]] += is_open(v);
  with_links_[0] = need();
  Count missing = missing_ + (call_->techniques.rest ? rung.floor(need()) : 0);
  int wanted = need();
  for (int links = size; wanted > 0 && links >= std::max(0, size - rung.cap()); --links) {
    const int count = std::min(wanted, with_links_[links]);
    missing += Count{count} * (size - links);
    wanted -= count;
  }
  return wanted == 0 && missing <= rung.budget;
}

Vertex ListSearch::best_linked() const {
  Vertex best = -1;
  for (const Vertex v : linked_) {
    if (is_open(v) && (best < 0 || links_[v] > links_[best])) best = v;
  }
  return best;
}

bool ListSearch::members_connected() const {
  std::unordered_set<Vertex> unreached(members_.begin() + 1, members_.end());
  for (std::vector<Vertex> stack{members_[0]}; !stack.empty();) {
    const Vertex v = stack.back();
    stack.pop_back();
    for (const Vertex u : graph_.neighbours(v)) {
      if (states_[u] == State::member && unreached.erase(u)) stack.push_back(u);
    }
  }
  return unreached.empty();
}

void ListSearch::hand_back() const {
  Branch& rest = call_->outcome.unfinished.emplace_back(branch_);
  rest.taken.assign(members_.begin() + std::ssize(call_->rung.required) + 1, members_.end());
  call_->meter.add(kTicksToHandBack * (std::ssize(rest.taken) + std::ssize(rest.dropped)));
}

}  // namespace qc
