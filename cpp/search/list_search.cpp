#include "search/list_search.hpp"

#include <algorithm>
#include <utility>

#include "graph/subgraphs.hpp"
#include "search/depth_first.hpp"

namespace qc {

void ListSearch::run(const Branch& branch, Call& call) {
  links_.resize(graph_.size());
  states_.resize(graph_.size());
  call_ = &call;
  root_ = branch.root, non_neighbours_ = branch.non_neighbours;
  levels_.assign(1, {});
  with_links_.assign(call.rung.size + 1, 0);
  dropped_ = branch.dropped;
  for (const Vertex v : dropped_) set_state(v, State::dropped);
  for (const Vertex v : call.rung.required) join(v);
  join(root_);
  for (const Vertex v : branch.taken) join(v);
  Branch path = branch;
  depth_first(*this, path, call);
  while (!members_.empty()) leave();
  reopen(0);
}

bool ListSearch::settle(int) {
  if (!members_within_cap() || !within_budget()) return false;
  if (need() == 0 && !is_listed_elsewhere() &&
      (!call_->rung.connected || is_connected(graph_, members_)))
    call_->found(members_, missing_);
  return need() > 0;
}

Vertex ListSearch::take(int depth) {
  Vertex v = best_linked(levels_[depth]);
  if (v < 0) {
    // Whatever joins now has no edge to any member.
    if (call_->rung.connected) return -1;
    Vertex& unlinked = levels_[depth].unlinked;
    while (unlinked < root_ && !is_open(unlinked)) ++unlinked;
    if ((v = unlinked) == root_) return -1;
  }
  levels_[depth].dropped = dropped_.size();
  levels_.push_back({.unlinked = levels_[depth].unlinked});
  join(v);
  return v;
}

bool ListSearch::drop(int depth, Vertex v, std::vector<Vertex>&) {
  levels_.pop_back();
  reopen(levels_[depth].dropped);
  leave();
  set_state(v, State::dropped);
  dropped_.push_back(v);
  return true;
}

// The lists search a branch for any number of the root's non-neighbours, though it may have one.
bool ListSearch::is_listed_elsewhere() const {
  return call_->listed && non_neighbours_ != Branch::kAny &&
         non_neighbours_ != call_->rung.size - 1 - links_[root_];
}

// Opens all but the first of the dropped vertices.
void ListSearch::reopen(std::size_t dropped) {
  for (; dropped_.size() > dropped; dropped_.pop_back()) set_state(dropped_.back(), State::open);
}

void ListSearch::set_state(Vertex v, State state) {
  with_links_[links_[v]] -= is_open(v);
  states_[v] = state;
  with_links_[links_[v]] += is_open(v);
}

void ListSearch::join(Vertex v) {
  missing_ += std::ssize(members_) - links_[v];
  members_.push_back(v);
  set_state(v, State::member);
  call_->meter.add(20 + 6 * Count{graph_.degree(v)});
  for (const Vertex u : graph_.neighbours(v)) {
    if (is_open(u)) --with_links_[links_[u]], ++with_links_[links_[u] + 1];
    if (links_[u]++ == 0) linked_.push_back(u);
  }
}

void ListSearch::leave() {
  const Vertex v = members_.back();
  for (const Vertex u : graph_.neighbours(v)) {
    if (is_open(u)) --with_links_[links_[u]], ++with_links_[links_[u] - 1];
    if (--links_[u] == 0) linked_.pop_back();
  }
  set_state(v, State::open);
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
      if (wanted <= 0 || u >= root_) break;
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
  call_->meter.add(20 + 5 * size);
  Count missing = missing_ + (call_->techniques.rest ? rung.lower_bound(need()) : 0);
  int wanted = need();
  for (int links = size; wanted > 0 && links >= std::max(0, size - rung.cap()); --links) {
    const int count = links > 0 ? std::min(wanted, with_links_[links]) : wanted;
    missing += Count{count} * (size - links);
    wanted -= count;
  }
  return wanted == 0 && missing <= rung.budget;
}

// The links at one level never change, so it goes through the list once for each number of them.
Vertex ListSearch::best_linked(Level& level) {
  int most = static_cast<int>(members_.size());
  while (most > 0 && with_links_[most] == 0) --most;
  if (most == 0) return -1;
  if (std::exchange(level.links, most) != most) level.next = 0;
  const std::size_t first = level.next;
  while (links_[linked_[level.next]] != most || !is_open(linked_[level.next])) ++level.next;
  call_->meter.add(static_cast<Count>(level.next - first));
  return linked_[level.next];
}

}  // namespace qc
