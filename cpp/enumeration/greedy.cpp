#include "enumeration/greedy.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace qc {

Greedy::Greedy(const InnerMatrix& graph, const Goal& goal, const SetPool& known)
    : graph_(graph),
      goal_(goal),
      known_(known),
      links_(graph.size()),
      is_member_(graph.size()),
      is_near_(graph.size()),
      is_covered_(graph.size()) {}

bool Greedy::idle() const {
  return phase_ == Phase::kStarting && next_root_ == graph_.size() && !can_vary();
}

std::optional<SetPool::Set> Greedy::step() {
  effort += 16;
  if (phase_ == Phase::kStarting) {
    start();
  } else if (phase_ == Phase::kShrinking) {
    shrink();
  } else if (!grow()) {
    phase_ = Phase::kStarting;
    if (size() < goal_.size || (goal_.connected_only && !graph_.connects(members_))) return {};
    for (const Vertex v : members_) is_covered_[v] = true;
    skip_covered();
    SetPool::Set set = members_;
    std::ranges::sort(set);
    return set;
  }
  return {};
}

void Greedy::start() {
  const auto root = std::exchange(root_began_, std::nullopt);
  if (root && root->known == known_.size()) vary_until_ = effort + (effort - root->effort);
  if (next_root_ < graph_.size() && (effort >= vary_until_ || !can_vary())) {
    root_began_ = {effort, known_.size()};
    move_to({next_root_});
    is_covered_[next_root_] = true;
    skip_covered();
  } else if (joiners_.empty()) {
    move_to(known_[varied_++]);
    return list_joiners();
  } else {
    move_to(known_[varied_ - 1]);
    add(joiners_.back());
    joiners_.pop_back();
  }
  phase_ = Phase::kShrinking;
}

void Greedy::skip_covered() {
  while (next_root_ < graph_.size() && is_covered_[next_root_]) ++next_root_;
}

// The newest member stays, or the set would go back to what it was.
void Greedy::shrink() {
  if (qualifies()) {
    phase_ = Phase::kGrowing;
  } else if (size() <= goal_.size) {
    phase_ = Phase::kStarting;
  } else {
    const auto links = [&](Vertex v) { return links_[v]; };
    drop(*std::ranges::min_element(members_.begin(), members_.end() - 1, {}, links));
  }
}

// Adds the outsider with the most links, and of those the innermost, if it fits.
bool Greedy::grow() {
  Vertex best = 0;
  while (best < graph_.size() && is_member_[best]) ++best;
  if (best == graph_.size()) return false;
  for (const Vertex v : near_) {
    if (links_[v] >= links_[best] + (v > best) && !is_member_[v]) best = v;
  }
  effort += near_.size() + size();
  if (missing_ + size() - links_[best] > goal_.budget(size() + 1)) return false;
  add(best);
  return true;
}

// The best-linked outsiders, as many as there are members, with the best at the back.
void Greedy::list_joiners() {
  std::ranges::copy_if(near_, std::back_inserter(joiners_),
                       [&](Vertex v) { return !is_member_[v]; });
  const auto kept = joiners_.begin() + std::min(joiners_.size(), members_.size());
  std::ranges::partial_sort(joiners_, kept, {}, [&](Vertex v) { return std::pair(-links_[v], v); });
  joiners_.erase(kept, joiners_.end());
  std::ranges::reverse(joiners_);
  effort += near_.size();
}

void Greedy::move_to(const SetPool::Set& set) {
  for (const Vertex v : std::vector(members_)) {
    if (!std::ranges::binary_search(set, v)) drop(v);
  }
  for (const Vertex v : set) {
    if (!is_member_[v]) add(v);
  }
  effort += near_.size() + size();
  std::erase_if(near_, [&](Vertex v) { return !(is_near_[v] = links_[v] > 0); });
}

void Greedy::add(Vertex v) {
  missing_ += size() - links_[v];
  members_.push_back(v);
  is_member_[v] = true;
  for (const Vertex w : graph_.neighbours(v)) {
    ++links_[w];
    if (!std::exchange(is_near_[w], true)) near_.push_back(w);
  }
  effort += graph_.degree(v);
}

void Greedy::drop(Vertex v) {
  std::erase(members_, v);
  missing_ -= size() - links_[v];
  is_member_[v] = false;
  for (const Vertex w : graph_.neighbours(v)) --links_[w];
  effort += graph_.degree(v) + size();
}

}  // namespace qc
