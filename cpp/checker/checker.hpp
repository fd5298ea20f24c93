// Checks a certificate's floors. docs/inside/certificates.md has the format, and each rule's
// argument in full. This folder includes nothing from the others.
#pragma once

#include "graph.hpp"
#include "semidefinite.hpp"

namespace checker {

class Checker {
 public:
  Checker(std::span<const Number> offsets, std::span<const int> targets, Input& input)
      : input_(input), graph_(offsets, targets, input), links_(graph_.size()) {
    ego_cores_.assign(graph_.size(), -1);
  }

  // Reads the rungs. Any s vertices then miss at least the result's entry s, which is below 2⁶¹.
  std::vector<Number> floors() {
    // A set's i-th vertex lies at place i or later, and has no more inner neighbours than those do.
    const int n = graph_.size();
    std::vector<Number> most(n + 1);
    for (int v = n - 1; v >= 0; --v)
      most[v] = std::max<Number>(most[v + 1], graph_.inner(v).size());
    floors_ = {0};
    for (int i = 0; i < n; ++i) floors_.push_back(floors_[i] + std::max<Number>(0, i - most[i]));

    while ((size_ = input_.number(0, std::min(n, kMostVertices), "a rung's size")) > 0) {
      budget_ = input_.number(floors_[size_], size_ * (size_ - 1) / 2 - 1, "a rung's budget");
      // Without any one member, a set misses at least the floor below.
      const Number loosest = std::min<Number>(budget_, size_ - 1);
      cap_ = input_.number(std::min(budget_ - floors_[size_ - 1], loosest), loosest, "a cap");
      used_floors_.clear();
      for (int s = 0; s <= cap_; ++s)
        used_floors_.push_back(input_.number(0, floors_[s], "a floor"));
      check_rung();
      // Leave out each of s + 1 members in turn: each missing edge stays in s − 1 of those sets.
      Number floor = budget_ + 1;
      for (Number s = size_; s <= n && floor > floors_[s]; ++s) {
        floors_[s] = floor;
        floor += (2 * floor + s - 2) / (s - 1);
      }
    }
    return floors_;
  }

 private:
  enum Part { kEnd, kRoot, kLemma };
  enum Step { kBranch, kByLemma, kSemidefinite };

  // Every set has a last vertex, its root. So a rung holds once each root is refuted.
  void check_rung() {
    std::vector<bool> done(graph_.size());
    int lemmas = 0, covered = 0;  // the roots below `covered` are refuted by a lemma
    lemma_.clear();
    while (const Number part = input_.number(kEnd, kLemma, "the kind of a part")) {
      if (part == kRoot) {
        const int root = input_.number(0, graph_.size() - 1, "a root");
        require(!done[root], "a root is refuted twice");
        check_root(root, true);
        done[root] = true;
        continue;
      }
      require(++lemmas <= graph_.size(), "a rung has more lemmas than roots");
      Vertices lemma(input_.number(1, kMostVertices, "the size of a lemma"));
      int last = -1;
      for (int& v : lemma) v = last += input_.number(1, graph_.size() - 1 - last, "a vertex");
      Node node = graph_.node(lemma, {}, {});
      node.need = {size_, 0};
      check_tree(std::move(node), true);
      lemma_ = std::move(lemma);
      while (covered < std::ssize(lemma_) && lemma_[covered] == covered) ++covered;
    }
    for (int root = covered; root < graph_.size(); ++root) {
      if (!done[root]) check_root(root, false);
    }
  }

  // A set with s strangers to its root holds size − 1 − s of the root's inner neighbours.
  void check_root(int root, bool has_steps) {
    input_.spend(4);
    Vertices near;
    if (!narrow(root, near)) return;
    const Node ego = graph_.node(near, {}, {root});
    const std::vector<Vertices> strangers = strangers_by_links(root, near);

    // The s best linked strangers miss the root, the near members that they have no link to, and
    // at least the floor among themselves. The near members must fit what that leaves.
    std::vector<std::pair<int, Number>> cases;  // s, and the fewest links that a stranger may have
    Number fewest = kMostVertices;
    for (int s = 0; s <= cap_; ++s) {
      const int need = size_ - 1 - s, by_cap = std::max(0, need + 1 - cap_);
      Number cost = s + used_floors_[s], wanted = s;
      int links = static_cast<int>(strangers.size());
      while (wanted > 0 && --links >= by_cap) {
        const Number count = links > 0 ? std::min<Number>(wanted, strangers[links].size()) : wanted;
        cost += count * std::max(0, need - links), wanted -= count;
      }
      if (wanted > 0 || need > std::ssize(near)) continue;
      Node alone = ego;
      alone.need = {need, 0};
      if (!alone.propagate(budget_ - cost, cap_, input_)) continue;
      // A stranger with fewer links than the last of those s would cost that much more.
      const Number by_budget = std::min(links, need) - (budget_ - cost - alone.bound);
      cases.emplace_back(s, s == 0 ? kMostVertices : std::max<Number>(by_cap, by_budget));
      fewest = std::min(fewest, cases.back().second);
    }

    Vertices far;
    for (int v = 0; fewest == 0 && v < root; ++v) {
      if (links_[v] == 0) far.push_back(v);
    }
    for (int links = std::max<Number>(fewest, 1); links < std::ssize(strangers); ++links) {
      far.insert(far.end(), strangers[links].begin(), strangers[links].end());
    }
    if (cases.empty()) return;
    std::ranges::sort(far);
    const Node whole = graph_.node(near, far, {root});
    for (const auto& [s, links] : cases) {
      Node node = whole;
      node.need = {size_ - 1 - s, s};
      for (int i = 0; i < std::ssize(far); ++i) {
        if (links_[far[i]] < links) node.drop(near.size() + i);
      }
      check_tree(std::move(node), has_steps);
    }
  }

  // Lists the inner neighbours that a solution of this root may hold. False if it has none.
  // With fewer strangers than the cap, leave out near members that miss an edge: so a solution's
  // near members are covered by groups of size − 1 − cap that miss at most budget − cap.
  bool narrow(int root, Vertices& near) {
    const int need = size_ - 1 - cap_;
    const auto inner = graph_.inner(root);
    if (std::ssize(inner) < need) return false;
    // Each of such a group has need − 1 − cap links in it. This only foresees the propagation.
    if (ego_cores_[root] >= 0 && ego_cores_[root] < need - 1 - cap_) return false;
    near.assign(inner.begin(), inner.end());
    if (need == 0) return true;
    Node node = graph_.node(near, {}, {root});
    if (ego_cores_[root] < 0) ego_cores_[root] = degeneracy(node);
    node.need = {need, 0};
    if (!node.propagate(budget_ - cap_, cap_, input_)) return false;
    near.clear();
    for (int i = 0; i < node.size() - 1; ++i) {
      if (node.role[i] != kDropped) near.push_back(node.matrix->vertices[i]);
    }
    return true;
  }

  // The most that the least degree can be, in any part of the near group.
  static int degeneracy(Node node) {
    int core = 0;
    for (int before = -1; node.count[kNear] > 0; core += before == node.count[kNear]) {
      before = node.count[kNear];
      for (int i = 0; i < node.size(); ++i) {
        if (node.role[i] == kNear && node.count[kNear] - 1 - node.misses[kNear][i] <= core) {
          node.drop(i);
        }
      }
    }
    return core;
  }

  // Sets `links_` to each earlier stranger's links into `near`, and lists those that have any.
  std::vector<Vertices> strangers_by_links(int root, const Vertices& near) {
    for (const int v : std::exchange(touched_, {})) links_[v] = 0;
    for (const int v : graph_.inner(root)) links_[v] = -kMostVertices - 1, touched_.push_back(v);
    for (const int u : near) {
      for (const int v : graph_.neighbours(u)) {
        if (v >= root) break;
        if (links_[v]++ == 0) touched_.push_back(v);
      }
    }
    std::vector<Vertices> strangers(near.size() + 1);
    for (const int v : touched_) {
      if (links_[v] > 0) strangers[links_[v]].push_back(v);
    }
    input_.spend(8 * std::ssize(touched_));
    return strangers;
  }

  // Each step is about the last open node, once propagation has failed to refute it.
  void check_tree(Node start, bool has_steps) {
    std::vector<Node> open{std::move(start)};
    while (!open.empty()) {
      Node& node = open.back();
      if (!node.propagate(budget_, cap_, input_)) {
        open.pop_back();
        continue;
      }
      require(node.need[kNear] + node.need[kFar] > 0, "the graph has a set that it rules out");
      require(has_steps, "a root is left unrefuted");
      const Number step = input_.number(kBranch, kSemidefinite, "the kind of a step");
      if (step == kBranch) open.push_back(branch(node));
      if (step == kByLemma) apply_lemma(node);
      if (step == kSemidefinite) apply_semidefinite(node);
    }
  }

  // Returns the node that takes a candidate v, and drops v here. A solution with u and without v
  // is as good with v in its place, if what v misses and u does not is made up by the members.
  Node branch(Node& node) {
    const int v = candidate(node);
    const std::vector<int> replaced = candidates(node);
    for (const int u : replaced) {
      int loss = 0;
      for (int w = 0; w < node.size(); ++w) {
        loss += node.is_candidate(w) && w != u && node.matrix->row(v)[w] > node.matrix->row(u)[w];
      }
      loss = std::min(loss, node.need[kNear] + node.need[kFar] - 1);
      const int gain = node.misses[kMember][u] - node.misses[kMember][v];
      require(node.role[u] == node.role[v] && loss <= gain, "a vertex cannot replace another");
    }
    Node child = node;
    child.take(v);
    node.drop(v);
    for (const int u : replaced) node.drop(u);
    return child;
  }

  void apply_lemma(Node& node) const {
    for (int i = 0; i < node.size(); ++i) {
      const bool inside = std::ranges::binary_search(lemma_, node.matrix->vertices[i]);
      require(inside || node.role[i] == kDropped, "the lemma does not cover a node");
    }
    node.refuted = true;
  }

  void apply_semidefinite(Node& node) {
    const LinearBound bound(node, input_);
    const std::vector<int> dropped = candidates(node), taken = candidates(node);
    node.refuted = dropped.empty() && taken.empty();
    if (node.refuted) require(bound.refutes(budget_), "a semidefinite bound is too low");
    for (const int i : dropped) require(bound.refutes(i, true, budget_), "a drop does not follow");
    for (const int i : taken) require(bound.refutes(i, false, budget_), "a take does not follow");
    for (const int i : dropped) node.drop(i);
    for (const int i : taken) node.take(i);
  }

  // Reads a candidate, and returns its position in the node.
  int candidate(const Node& node) {
    const Vertices& all = node.matrix->vertices;
    const int v = input_.number(0, graph_.size() - 1, "a vertex");
    const int i = static_cast<int>(std::ranges::find(all, v) - all.begin());
    require(i < node.size() && node.is_candidate(i), "a step names a vertex that is no candidate");
    input_.spend(8 * node.size());
    return i;
  }

  std::vector<int> candidates(const Node& node) {
    std::vector<int> list(
        input_.number(0, node.count[kNear] + node.count[kFar], "the length of a list"));
    for (int& i : list) i = candidate(node);
    return list;
  }

  Input& input_;
  Graph graph_;
  std::vector<Number> floors_, used_floors_;  // all that are proven, and those that the rung quotes
  int size_ = 0, cap_ = 0;
  Number budget_ = 0;
  Vertices lemma_;  // the last of this rung: no solution lies within it
  std::vector<int> links_, ego_cores_;
  Vertices touched_;  // where `links_` is not zero
};

}  // namespace checker
