#include "semidefinite/constraints.hpp"

#include <algorithm>
#include <numeric>

namespace qc::semidefinite {
namespace {

// The subgraph on some vertices, which are known by their places in the list.
class Subgraph {
 public:
  Subgraph(const Constraints& constraints, const std::vector<Vertex>& first,
           const std::vector<Vertex>& rest = {})
      : graph_(constraints.graph), weights_(constraints.weights), vertices_(first) {
    vertices_.insert(vertices_.end(), rest.begin(), rest.end());
    place_.assign(vertices_.empty() ? 0 : std::ranges::max(vertices_) + 1, -1);
    for (int i = 0; i < size(); ++i) place_[vertices_[i]] = i;
  }

  int size() const { return static_cast<int>(vertices_.size()); }
  double nanoseconds() const { return 0.1 * place_.size() + 2.0 * visits_; }

  // What i misses with each vertex.
  std::vector<Count> costs(int i) {
    std::vector<Count> row(size(), weights_ ? kFullWeight : 1);
    row[i] = 0;
    for_each_edge(i, [&](int j, int weight) { row[j] -= weight; });
    visits_ += size();
    return row;
  }

  // Whether each vertex can be reached from the first.
  std::vector<bool> component() {
    std::vector<bool> reached(size());
    std::vector<int> queue{0};
    reached[0] = true;
    for (size_t next = 0; next < queue.size() && std::ssize(queue) < size(); ++next) {
      for_each_edge(queue[next], [&](int j, int weight) {
        if (weight <= 0 || reached[j]) return;
        reached[j] = true;
        queue.push_back(j);
      });
    }
    return reached;
  }

 private:
  template <class Visit>
  void for_each_edge(int i, Visit visit) {
    for (Count e = graph_.offsets[vertices_[i]]; e < graph_.offsets[vertices_[i] + 1]; ++e) {
      if (graph_.targets[e] >= std::ssize(place_)) break;
      const int j = place_[graph_.targets[e]];
      if (j >= 0) visit(j, weights_ ? (*weights_)[e] : 1);
      ++visits_;
    }
  }

  const Csr& graph_;
  const Weights weights_;
  std::vector<Vertex> vertices_;
  std::vector<int> place_;
  Count visits_ = 0;
};

// False if the candidate has the other fate already.
bool decide(Fate& fate, Fate decision) {
  if (fate == Fate::open) fate = decision;
  return fate == decision;
}

// A chosen member misses at least its `needed` cheapest candidates. One that is forced in displaces
// the last of them, and one that is forced out lets in the next.
bool keep_members_within(Count cap, const Subproblem& problem, Subgraph& subgraph, Fates& fates) {
  const int held = static_cast<int>(problem.chosen.size());
  for (int member = 0; member < held; ++member) {
    const std::vector<Count> costs = subgraph.costs(member);
    std::vector<Count> sorted = costs;
    const auto next = sorted.begin() + held + problem.needed;
    std::nth_element(sorted.begin() + held, next, sorted.end());
    const Count room = cap - std::reduce(sorted.begin(), next);
    if (room < 0) return false;
    const Count last = *std::max_element(sorted.begin() + held, next);
    for (int i = 0; i < problem.count(); ++i) {
      if (costs[held + i] - last > room && !decide(fates[i], Fate::dropped)) return false;
      if (*next - costs[held + i] > room && !decide(fates[i], Fate::taken)) return false;
    }
  }
  return true;
}

// A connected set lies in the component of any of its members.
bool keep_one_component(const Subproblem& problem, Subgraph& subgraph, Fates& fates) {
  const int held = static_cast<int>(problem.chosen.size());
  const std::vector<bool> reached = subgraph.component();
  for (int i = 0; i < subgraph.size(); ++i) {
    if (!reached[i] && (i < held || !decide(fates[i - held], Fate::dropped))) return false;
  }
  return true;
}

}  // namespace

bool Constraints::admit(const std::vector<Vertex>& set, Work& work) const {
  if (!any() || set.empty()) return true;
  Subgraph subgraph(*this, set);
  bool obeys = !connected || std::ranges::count(subgraph.component(), false) == 0;
  for (int i = 0; member_cap && obeys && i < subgraph.size(); ++i) {
    const std::vector<Count> costs = subgraph.costs(i);
    obeys = std::reduce(costs.begin(), costs.end()) <= *member_cap;
  }
  work.nanoseconds += subgraph.nanoseconds();
  return obeys;
}

bool Constraints::propagate(const Subproblem& problem, Fates& fates, Work& work) const {
  if (!any() || problem.chosen.empty()) return true;
  Subgraph subgraph(*this, problem.chosen, problem.candidates);
  const bool possible =
      (!member_cap || keep_members_within(*member_cap, problem, subgraph, fates)) &&
      (!connected || keep_one_component(problem, subgraph, fates));
  work.nanoseconds += 2 * subgraph.nanoseconds();
  return possible;
}

// If the pivot misses no vertex more than v does, no member misses more after the swap, and every
// path through v goes through the pivot as well.
bool Constraints::survive_swap(const Subproblem& problem, int pivot, int v) const {
  if (!any()) return true;
  Subgraph subgraph(*this, problem.candidates, problem.chosen);
  const std::vector<Count> own = subgraph.costs(pivot), other = subgraph.costs(v);
  for (int j = 0; j < subgraph.size(); ++j) {
    if (j != v && own[j] > other[j]) return false;
  }
  return true;
}

}  // namespace qc::semidefinite
