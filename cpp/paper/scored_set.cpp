#include "paper/scored_set.hpp"

#include <algorithm>
#include <utility>

namespace qc::paper {

ScoredSet::ScoredSet(const Csr& graph, std::uint64_t seed)
    : graph_(graph), random_(seed), entries_(graph.size()) {
  for (Vertex v = 0; v < graph.size(); ++v) max_degree_ = std::max(max_degree_, graph.degree(v));
}

void ScoredSet::restart(Vertex start) {
  for (const Vertex v : touched_) entries_[v] = {};
  touched_.clear();
  members_.clear();
  missing_ = 0;
  add(start);
}

bool ScoredSet::add_best_vertex() {
  if (std::ssize(members_) == graph_.size()) return false;
  Vertex v = pick(touched_, false, +1);
  if (v < 0 || (entries_[v].links == 0 && entries_[v].score == 0)) {
    // All candidates tie, the untouched ones too.
    do {
      v = static_cast<Vertex>(random_() % graph_.size());
    } while (entries_[v].member);
  }
  add(v);
  return true;
}

void ScoredSet::remove_worst_vertex() {
  const Vertex v = pick(members_, true, -1);
  if (v < 0) return;
  std::erase(members_, v);
  missing_ -= std::ssize(members_) - entries_[v].links;
  entries_[v].member = false;
  entries_[v].score = 0;
  for (const Vertex u : graph_.neighbours(v)) --entries_[u].links;
}

void ScoredSet::update_scores() {
  for (const Vertex v : touched_) {
    Entry& entry = entries_[v];
    entry.score += entry.member ? graph_.degree(v) - entry.links - max_degree_ : entry.links;
  }
}

// The member, or else the candidate, with the most links and then the highest score. A `sign` of −1
// asks for the fewest and lowest. Ties are broken at random. Returns −1 if there is none.
Vertex ScoredSet::pick(const std::vector<Vertex>& among, bool member, int sign) {
  tied_.clear();
  std::pair<Vertex, Count> highest;
  for (const Vertex v : among) {
    const Entry& entry = entries_[v];
    const std::pair key(sign * entry.links, sign * entry.score);
    if ((!tied_.empty() && key < highest) || entry.member != member) continue;
    if (key != highest) tied_.clear();
    highest = key;
    tied_.push_back(v);
  }
  return tied_.empty() ? -1 : tied_[random_() % tied_.size()];
}

void ScoredSet::add(Vertex v) {
  touch(v);
  missing_ += std::ssize(members_) - entries_[v].links;
  members_.push_back(v);
  entries_[v].member = true;
  entries_[v].score = 0;
  for (const Vertex u : graph_.neighbours(v)) {
    touch(u);
    ++entries_[u].links;
  }
}

void ScoredSet::touch(Vertex v) {
  if (!std::exchange(entries_[v].touched, true)) touched_.push_back(v);
}

}  // namespace qc::paper
