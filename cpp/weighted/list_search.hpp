// Branch and bound on the lists, until what is left fits a matrix. Compiled for each path.

class ListSearch {
 public:
  ListSearch(const Graph& graph, std::vector<std::uint16_t>& place)
      : graph_(graph), node_(graph), matrix_(graph, place) {}

  // Searches the sets of `branch`, which the subproblem holds once the branch's `taken` are taken.
  // Past the call's effort, hands back the rest.
  void run(const Subproblem& problem, const Branch& branch, Call& call) {
    call_ = &call;
    branch_ = branch;
    given_ = problem.members.size();
    const bool by_module = call.techniques.partition && branch.root < graph_.core_size() &&
                           problem.needs[kFar] >= kManyFar;
    const bool is_small =
        problem.size() <= kTooSmallToReduce && MatrixSearch::fits(problem.size(), call);
    if (is_small && !by_module && branch.taken.empty())
      return matrix_.run(problem, branch, given_, call);
    node_.begin(problem, call.meter);
    const auto take = [&](Vertex v) { return node_.take(v, call.meter); };
    if (std::ranges::all_of(branch.taken, take) && (!by_module || narrow_far())) explore();
    node_.end();
  }

 private:
  // The matrix of so few vertices costs no more to build than a pass over their lists.
  static constexpr int kTooSmallToReduce = 200;
  // Fewer far members have too little weight among themselves for their modules to matter.
  static constexpr int kManyFar = 5;

  // Each round that drops many leaves fewer heavy edges for the next. False if no set is left.
  bool narrow_far() {
    while (node_.reduce(*call_, false)) {
      const std::size_t before = node_.steps();
      narrow_far_by_module(graph_, node_, call_->meter);
      if (4 * (node_.steps() - before) <= node_.problem().groups[kFar].size()) return true;
    }
    return false;
  }

  void explore() {
    Call& call = *call_;
    const Subproblem& problem = node_.problem();
    const std::size_t dropped_before = branch_.dropped.size();
    while (++call.outcome.nodes, node_.reduce(call, true)) {
      if (std::ssize(problem.members) == call.rung.size) {
        call.found(problem.members, kFull * pairs(call.rung.size) - node_.weight());
        break;
      }
      if (MatrixSearch::fits(problem.size(), call)) {
        matrix_.run(problem, branch_, given_, call);
        break;
      }
      if (call.should_hand_back()) {
        hand_back(problem);
        break;
      }
      const Vertex v = node_.best_linked();
      const std::size_t steps = node_.steps();
      node_.take(v, call.meter);
      explore();
      node_.go_back_to(steps);
      call.advanced = true;
      node_.drop(v);
      branch_.dropped.push_back(v);
    }
    branch_.dropped.resize(dropped_before);
  }

  void hand_back(const Subproblem& problem) {
    Branch& rest = call_->outcome.unfinished.emplace_back(branch_);
    rest.taken.assign(problem.members.begin() + given_, problem.members.end());
    if (call_->patience == 0) return;
    for (const auto* part : {&problem.members, &problem.groups[kNear], &problem.groups[kFar]})
      call_->open_vertices.insert(call_->open_vertices.end(), part->begin(), part->end());
  }

  const Graph& graph_;
  ListNode node_;
  MatrixSearch matrix_;
  Call* call_ = nullptr;
  Branch branch_;  // its `dropped` grows and shrinks with the path
  std::size_t given_ = 0;
};
