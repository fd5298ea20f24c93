#include "search/list_search.hpp"

#include <algorithm>

#include "graph/subgraphs.hpp"
#include "search/depth_first.hpp"

namespace qc {

void ListSearch::run(const Branch& branch, Call& call) {
  links_.resize(graph_.size());
  states_.resize(graph_.size());
  call_ = &call;
  root_ = branch.root, non_neighbours_ = branch.non_neighbours;
  levels_.assign(1, {});
  dropped_ = branch.dropped;
  for (const Vertex v : dropped_) states_[v] = State::dropped;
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
  Vertex v = best_linked();
  if (v < 0) {
    // Whatever joins now has no edge to any member.
    if (call_->rung.connected) return -1;
    Vertex& unlinked = levels_[depth].unlinked;
    while (unlinked < root_ && !is_open(unlinked)) ++unlinked;
    if ((v = unlinked) == root_) return -1;
  }
  levels_[depth].dropped = dropped_.size();
  levels_.push_back({0, levels_[depth].unlinked});
  join(v);
  return v;
}

bool ListSearch::drop(int depth, Vertex v, std::vector<Vertex>&) {
  levels_.pop_back();
  reopen(levels_[depth].dropped);
  leave();
  states_[v] = State::dropped;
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
  for (; dropped_.size() > dropped; dropped_.pop_back()) states_[dropped_.back()] = State::open;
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
  call_->meter.add(20 + 3 * std::ssize(linked_) + 5 * size);
  with_links_.assign(size + 1, 0);
  for (const Vertex v : linked_) with_links_[links_[v]] += is_open(v);
  with_links_[0] = need();
  Count missing = missing_ + (call_->techniques.rest ? rung.lower_bound(need()) : 0);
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

}  // namespace qc
