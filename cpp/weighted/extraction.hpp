// From a root, or a module, to subproblems, by way of the cheapest tests. Compiled for each
// instruction set.

// The near group is the root's inner neighbours by positive edges, or the module. Most die on the
// small matrix of that group alone, and the others keep few far candidates.
class Extraction {
 public:
  explicit Extraction(const Graph& graph)
      : graph_(graph),
        place_(graph.size()),
        shut_(graph.size()),
        links_(graph.size()),
        near_search_(graph, place_),
        search_(graph, place_) {}

  // Whether v has edges enough to be a member.
  bool may_join(Vertex v, const Rung& rung) const {
    return graph_.top(v, rung.size - 1) >= Demand(rung).strength && !graph_.is_removed(v);
  }

  void search_root(const Branch& branch, Call& call) {
    const Rung& rung = call.rung;
    const Vertex root = branch.root;
    if (!may_join(root, rung)) return;
    begin(branch, call);
    problem_.members.push_back(root);
    shut(root);
    // The root has its strength from the required and the near members, so it needs enough of
    // those.
    Count strength = 0;
    for (const Vertex v : rung.required) strength += std::max(0, graph_.weight(root, v));
    std::vector<Vertex>& near = problem_.groups[kNear];
    weights_.clear();
    const Vertex reach = is_anchored_ ? graph_.size() : root;
    const Count edges = graph_.each_edge_below(root, reach, [&](Vertex v, Weight w) {
      if (w <= 0 || shut_[v]) return;
      shut(v);
      if (!may_join(v, rung)) return;
      near.push_back(v);
      weights_.push_back(w);
    });
    call.meter.add(20 + 10 * edges);
    std::ranges::sort(weights_, std::greater{});
    int fewest = 0;
    const Demand demand(rung);
    const Count average = 2 * demand.weight / rung.size;
    const Count least = is_anchored_ ? std::max(demand.strength, average) : demand.strength;
    while (strength < least && fewest < std::ssize(near)) strength += weights_[fewest++];

    const int others = rung.free_size() - 1;
    const bool any = branch.non_neighbours == Branch::kAny || is_anchored_;
    const int most_near = any ? others : others - branch.non_neighbours;
    if (strength >= least)
      search_counts(branch, reach, any ? fewest : std::max(fewest, most_near), most_near, call);
    end();
  }

  void search_module(const Branch& branch, CoreBranch part, Call& call) {
    begin(branch, call);
    for (Vertex v = 0; v < graph_.core_size(); ++v) {
      if (graph_.module_of(v) != part.module || shut_[v]) continue;
      shut(v);
      if (may_join(v, call.rung)) problem_.groups[kNear].push_back(v);
    }
    call.meter.add(graph_.core_size() / 2);
    const int near = call.rung.free_size() - part.outside;
    search_counts(branch, graph_.core_size(), near, near, call);
    end();
  }

  // The sets of the core, with all its vertices in one group.
  const Subproblem& whole_core(const Branch& branch, Call& call) {
    begin(branch, call);
    for (Vertex v = 0; v < graph_.core_size(); ++v) {
      if (!shut_[v] && may_join(v, call.rung)) problem_.groups[kNear].push_back(v);
    }
    call.meter.add(4 * graph_.core_size());
    problem_.needs = {call.rung.free_size(), 0};
    end();
    return problem_;
  }

  void search(const Subproblem& problem, const Branch& branch, Call& call) {
    if (std::ssize(problem.groups[kNear]) >= problem.needs[kNear])
      search_.run(problem, branch, call);
  }

 private:
  void begin(const Branch& branch, const Call& call) {
    is_anchored_ = branch.non_neighbours == kAnchored;
    problem_.members = call.rung.required;
    for (auto& group : problem_.groups) group.clear();
    for (const Vertex v : branch.dropped) shut(v);
    for (const Vertex v : call.rung.required) shut(v);
  }

  void shut(Vertex v) {
    shut_[v] = true;
    shut_list_.push_back(v);
  }

  void end() {
    for (const Vertex v : shut_list_) shut_[v] = false;
    for (const Vertex v : linked_) links_[v] = 0;
    shut_list_.clear();
    linked_.clear();
  }

  // Searches the sets with from `fewest` to `most` near members, and far ones of ranks below `end`.
  void search_counts(const Branch& branch, Vertex end, int fewest, int most, Call& call) {
    const int free = call.rung.size - static_cast<int>(problem_.members.size());
    if (fewest > most || std::ssize(problem_.groups[kNear]) < fewest) return;
    const bool has_matrix = fewest > 0 && MatrixSearch::fits(problem_.size(), call);
    if (has_matrix && !narrow_near(fewest, call)) return;
    most = std::min(most, static_cast<int>(problem_.groups[kNear].size()));
    if (fewest < free) add_links(end, call);
    Branch part = branch;
    for (int near = most; near >= fewest; --near) {
      if (!CoreBranch::is(branch, call.rung.size)) part.non_neighbours = free - near;
      problem_.needs = {near, free - near};
      if (gather_far(end, has_matrix, call)) search(problem_, part, call);
    }
  }

  // Any `fewest` of a set's near members meet what is left of the demand, once the others have the
  // heaviest edges that there are. So a vertex that is in no such part is in no set.
  bool narrow_near(int fewest, Call& call) {
    const int size = call.rung.size, part = static_cast<int>(problem_.members.size()) + fewest;
    const Count heaviest = graph_.top(1);
    const Count others = most_weight(graph_, call, size - part) + (size - part) * graph_.top(part);
    problem_.needs = {fewest, 0};
    start_.copy_from(near_search_.begin(problem_, call));
    trial_.copy_from(start_);
    const Demand demand = Demand(call.rung).of_part(part, size, heaviest, others);
    if (!near_search_.reduce(trial_, demand, false, call)) return false;
    std::vector<Vertex>& near = problem_.groups[kNear];
    near.clear();
    trial_.list_vertices(near);
    near.erase(near.begin(), near.begin() + std::ssize(problem_.members));
    return true;
  }

  // Adds up each far vertex's positive weights to the near group and the members.
  void add_links(Vertex end, Call& call) {
    for (const auto* part : {&problem_.members, &problem_.groups[kNear]}) {
      for (const Vertex u : *part) {
        call.meter.add(graph_.each_edge_below(u, end, [&](Vertex v, Weight w) {
          if (w <= 0 || shut_[v]) return;
          if (links_[v] == 0) linked_.push_back(v);
          links_[v] += w;
        }));
      }
    }
  }

  // A far member adds at most its links, and half its heaviest edges to other far ones. It must be
  // strong enough so, and the best must make up what the near group lacks. False if they cannot.
  bool gather_far(Vertex end, bool has_matrix, Call& call) {
    const int need = problem_.needs[kFar], part = call.rung.size - need;
    std::vector<Vertex>& far = problem_.groups[kFar];
    far.clear();
    if (need == 0) return true;
    const Demand demand(call.rung);
    const auto links = [&](Vertex v) { return std::min(links_[v], graph_.top(v, part)); };
    const auto is_strong = [&](Vertex v) {
      return links(v) + graph_.top(v, need - 1) >= demand.strength && may_join(v, call.rung);
    };
    const Count own = graph_.top(need - 1);
    for (const Vertex v : linked_) {
      if (links_[v] + own >= demand.strength && is_strong(v)) far.push_back(v);
    }
    call.meter.add(std::ssize(linked_) + 20 * std::ssize(far));
    const bool unlinked_may_join = own >= demand.strength;
    if (!unlinked_may_join && std::ssize(far) < need) return false;

    best_links_.assign(need, 0);  // of unlinked vertices, if there are too few others
    for (const Vertex v : far) best_links_.push_back(links(v));
    const auto last = best_links_.begin() + need - 1;
    std::nth_element(best_links_.begin(), last, best_links_.end(), std::greater{});
    const Count most =
        std::accumulate(best_links_.begin(), last + 1, most_weight(graph_, call, need));
    const auto slack =
        near_slack(demand.of_part(part, call.rung.size, graph_.top(1), most), has_matrix, call);
    if (!slack) return false;
    const Count least_links = *last - *slack;
    std::erase_if(far, [&](Vertex v) { return links(v) < least_links; });
    if (unlinked_may_join && least_links <= 0) {
      const auto may_fill = [&](Vertex v) { return !shut_[v] && links_[v] == 0 && is_strong(v); };
      if (is_anchored_ && need == 1) return add_filler(may_fill, call);
      for (Vertex v = 0; v < end; ++v) {
        if (may_fill(v)) far.push_back(v);
      }
      call.meter.add(2 * Count{end});
    }
    return std::ssize(far) >= need;
  }

  // As the only far member, an unlinked vertex adds at most 0, so one that has no negative edge
  // to the near ones is as good as any. The outermost is of the least use to other groups. False if
  // no vertex is far.
  template <class MayFill>
  bool add_filler(MayFill may_fill, Call& call) {
    std::vector<Vertex>& far = problem_.groups[kFar];
    Vertex v = graph_.size();
    for (bool is_harmless = false; !is_harmless && v-- > 0;) {
      if (graph_.is_removed(v) || !may_fill(v)) continue;
      far.push_back(v);
      is_harmless = true;
      graph_.each_edge(v, [&](Vertex u, Weight w) { is_harmless &= w >= 0 || !shut_[u]; });
    }
    call.meter.add(graph_.size() - v);
    return !far.empty();
  }

  // By how much the members and the near group may pass the demand. Nothing if they fall short.
  std::optional<Count> near_slack(const Demand& demand, bool has_matrix, Call& call) {
    const int need = problem_.needs[kNear];
    if (has_matrix) {
      trial_.copy_from(start_);
      trial_.groups[kNear].need = need;
      if (!near_search_.reduce(trial_, demand, false, call)) return {};
      return near_search_.slack();
    }
    const int size = static_cast<int>(problem_.members.size()) + need;
    const Count slack = size * graph_.top(size - 1) / 2 - demand.weight;
    return slack >= 0 ? std::optional(slack) : std::nullopt;
  }

  const Graph& graph_;
  std::vector<std::uint16_t> place_;
  std::vector<std::uint8_t> shut_;  // who cannot be a far member; nobody between calls
  std::vector<Count> links_;        // zero between calls
  std::vector<Vertex> shut_list_, linked_;
  std::vector<Weight> weights_;
  std::vector<Count> best_links_;
  bool is_anchored_ = false;
  Subproblem problem_;
  MatrixSearch near_search_;
  Node start_, trial_;
  ListSearch search_;
};
