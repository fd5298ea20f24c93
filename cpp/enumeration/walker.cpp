#include "enumeration/walker.hpp"

#include <algorithm>
#include <limits>

namespace qc {
namespace {

constexpr Vertex kHidden = 1 << 30;  // taken off a vertex's links, so that no threshold admits it

// 1 + 2 + ... + n
Count triangle(Count n) { return n > 0 ? n * (n + 1) / 2 : 0; }

}  // namespace

Walker::Walker(const InnerMatrix& graph, std::span<const Vertex> cores, const Goal& goal)
    : graph_(graph),
      cores_(cores),
      goal_(goal),
      links_(graph.size()),
      path_{{.core = std::numeric_limits<Vertex>::max()}} {}

void Walker::begin(const Subtree& branch) {
  for (const Vertex v : std::span(branch).first(branch.size() - 1)) push(extended(v));
  visit(branch.back());
}

void Walker::step() {
  Node& node = path_.back();
  if (node.next_child == node.end_child) return pop();
  visit(children_[node.next_child++]);
}

std::optional<Subtree> Walker::give_away() {
  Subtree branch;
  for (Node& node : std::span(path_).subspan(1)) {
    branch.push_back(node.vertex);
    if (node.next_child == node.end_child) continue;
    branch.push_back(children_[node.next_child++]);
    return branch;
  }
  return std::nullopt;
}

Vertex Walker::misses(Vertex member) const { return size() - 1 - (links_[member] + kHidden); }

std::span<const Walker::Candidate> Walker::candidates() const {
  return std::span(candidates_).subspan(path_.back().first_candidate);
}

Walker::Node Walker::extended(Vertex v) const {
  const Vertex cost = size() - links_[v];
  return {.vertex = v,
          .cost = cost,
          .missing = path_.back().missing + cost,
          .core = std::min(path_.back().core, cores_[v]),
          .first_candidate = candidates_.size(),
          .first_child = children_.size()};
}

void Walker::visit(Vertex v) {
  ++visits;
  Node node = extended(v);
  const bool large_enough = size() + 1 >= goal_.size;
  const Vertex dearest = dearest_step(node, size() + 1);
  const bool bounded = goal_.candidate_bound && !large_enough;
  if (!large_enough && dearest < node.cost) return;
  // Most nodes end here, judged on their parent's short list and not on a long one of neighbours.
  const auto cost_after = [&](Candidate c) {
    return c.vertex == v ? kHidden : c.cost + !graph_.adjacent(v, c.vertex);
  };
  if (bounded && std::ssize(candidates()) < graph_.degree(v) &&
      !candidates_suffice(node, size() + 1, cost_after))
    return;

  // Alone, the candidate bound needs the true cost of every vertex.
  node.reach = bounded && !goal_.edge_bound ? size() : dearest;
  const bool inherits = node.reach <= path_.back().reach + 1;
  push(node);
  if (node.reach > 0) inherits ? inherit_candidates() : gather_candidates();

  if (large_enough) {
    const bool extends = !candidates().empty() || (dearest == size() && size() < graph_.size());
    if (!extends || !goal_.maximal_only) report();
  } else if (bounded && !candidates_suffice(node, size(), [](Candidate c) { return c.cost; })) {
    return;
  }
  if (dearest >= node.cost && !is_overshadowed()) list_children(dearest);
}

void Walker::report() {
  for (const Node& each : std::span(path_).subspan(1)) found.members.push_back(each.vertex);
  const auto first = found.members.end() - size();
  if (goal_.connected_only && !graph_.connects({first, found.members.end()})) {
    found.members.erase(first, found.members.end());
    return;
  }
  found.sizes.push_back(size());
  dry_since = effort;
}

// Adds the node's vertex to the set, and lists the candidates among its neighbours.
void Walker::push(const Node& node) {
  path_.push_back(node);
  const Vertex members = size(), least_links = members - node.reach;
  links_[node.vertex] -= kHidden;
  Vertex* const links = links_.data();
  for (const Vertex w : graph_.neighbours(node.vertex)) {
    if (++links[w] >= least_links) candidates_.push_back({w, members - links[w]});
  }
  effort += graph_.degree(node.vertex);
}

void Walker::pop() {
  const Node& node = path_.back();
  for (const Vertex w : graph_.neighbours(node.vertex)) --links_[w];
  links_[node.vertex] += kHidden;
  candidates_.resize(node.first_candidate);
  children_.resize(node.first_child);
  path_.pop_back();
}

// The other candidates miss the newest member, so they cost the parent one less.
void Walker::inherit_candidates() {
  const Node& node = path_.back();
  const std::size_t first = path_[size() - 1].first_candidate;
  for (std::size_t i = first; i < node.first_candidate; ++i) {
    const auto [w, cost] = candidates_[i];
    if (cost < node.reach && size() - links_[w] == cost + 1) candidates_.push_back({w, cost + 1});
  }
  effort += node.first_candidate - first;
}

// Where the parent's list does not reach that far: a vertex that misses the newest member, and
// fewer than `reach` of the others, has a link to one of any `reach` of the others.
void Walker::gather_candidates() {
  const Node& node = path_.back();
  for (const Candidate& known : candidates()) links_[known.vertex] -= kHidden;
  for (const Node& member : std::span(path_).subspan(1, std::min(node.reach, size() - 1))) {
    for (const Vertex w : graph_.neighbours(member.vertex)) {
      if (links_[w] < size() - node.reach) continue;
      candidates_.push_back({w, size() - links_[w]});
      links_[w] -= kHidden;
    }
    effort += graph_.degree(member.vertex);
  }
  for (const Candidate& known : candidates()) links_[known.vertex] += kHidden;
}

void Walker::list_children(Vertex dearest) {
  const Vertex cheapest = goal_.least_cost(size() + 1);
  if (cheapest > dearest) return;
  for (const Candidate& candidate : candidates()) {
    if (cheapest <= candidate.cost && candidate.cost <= dearest && is_child(candidate))
      children_.push_back(candidate.vertex);
  }
  if (dearest == size()) {  // the set can afford a vertex with no link to it
    for (Vertex w = 0; w < graph_.size(); ++w) {
      if (links_[w] == 0 && is_child({w, size()})) children_.push_back(w);
    }
    effort += graph_.size();
  }
  path_.back().next_child = path_.back().first_child;
  path_.back().end_child = children_.size();
}

// Whether the candidate, once it has joined, would be the member to remove.
bool Walker::is_child(Candidate candidate) const {
  const auto w = candidate.vertex;
  const auto cost = candidate.cost;
  const Node& node = path_.back();
  // Now the newest member is the one to remove: none misses more, nor as much at a lower rank.
  if (cost < node.cost + (w > node.vertex)) return false;
  if (cost == 0 || cost > node.cost + (w > node.vertex)) return true;
  return std::ranges::none_of(std::span(path_).subspan(1), [&](const Node& member) {
    const Vertex u = member.vertex;
    return misses(u) + (u < w) >= cost && !graph_.adjacent(u, w);
  });
}

// The most that the next vertex may cost, for a set of this size.
//
// The edge bound is that of Rahman et al. On the way to the goal no later step is cheaper. And the
// j-th vertex to join has the least degree of its set, which is at most any member's core number,
// so it costs at least j − 1 − core.
Vertex Walker::dearest_step(const Node& node, Vertex size) const {
  auto dearest =
      static_cast<Vertex>(std::clamp<Count>(goal_.budget(size + 1) - node.missing, -1, size));
  if (size >= goal_.size || !goal_.edge_bound) return dearest;
  const Count steps = goal_.size - size, spare = goal_.budget(goal_.size) - node.missing;
  for (; dearest >= node.cost; --dearest) {
    const Count free_size = Count{node.core} + dearest + 1;  // the cores add nothing up to here
    const Count extra = triangle(goal_.size - free_size) - triangle(size - free_size);
    if (steps * dearest + extra <= spare) break;
  }
  return dearest;
}

// The candidate bound. No vertex will cost less than it does now, nor less than the newest member
// did, nor as little if its rank is higher. The cheapest that reach the goal must fit the budget.
// `node` has `size` members, and is the path's last or a child of that, whose list is used.
template <class Cost>
bool Walker::candidates_suffice(const Node& node, Vertex size, Cost cost_of) {
  // The least that a vertex off the list may cost. Enough of them are assumed to be there.
  const Vertex unlisted = std::max(node.cost, std::min(path_.back().reach + 1, this->size()));
  tally_.assign(unlisted + 1, 0);
  for (const Candidate candidate : candidates()) {
    const Vertex least = node.cost + (candidate.vertex > node.vertex);
    ++tally_[std::min(std::max(cost_of(candidate), least), unlisted)];
  }
  tally_[unlisted] = goal_.size;
  effort += candidates().size();

  Count missing = node.missing;
  Vertex cost = 0;
  for (Vertex reached = size + 1; reached <= goal_.size; ++reached) {
    while (tally_[cost] == 0) ++cost;
    --tally_[cost];
    missing += goal_.edge_bound ? std::max(cost, reached - 1 - node.core) : cost;
    if (missing > goal_.budget(reached)) return false;
  }
  return true;
}

// Where only cliques qualify, candidates of a higher rank than the newest member never join below
// this node. If one is linked to all that may, it extends every set there (Bron and Kerbosch).
bool Walker::is_overshadowed() {
  if (!goal_.maximal_only || goal_.budgets.back() > 0) return false;
  const Vertex newest = path_.back().vertex;
  effort += candidates().size();
  return std::ranges::any_of(candidates(), [&](Candidate outsider) {
    return outsider.vertex > newest && std::ranges::all_of(candidates(), [&](Candidate other) {
             return other.vertex > newest || graph_.adjacent(outsider.vertex, other.vertex);
           });
  });
}

}  // namespace qc
