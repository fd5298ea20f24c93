// Branch and bound over one subproblem's matrix. Compiled for each path.

class MatrixSearch {
 public:
  // Shrinks the candidates until no rule applies. False if no set is within `budget`.
  bool reduce(Node& node, Call& call, Count budget) {
    const int cap = call.rung.cap();
    for (;;) {
      const Count left = budget - node.missing;
      if (left < 0 || cap < 0) return false;
      call.meter.add(60 + node.matrix->size());
      Verdict verdict = apply_cap(node, cap, left, decisions_);
      if (verdict == Verdict::unchanged && binds_required(call.rung))
        verdict = apply_member_rule(node, static_cast<int>(call.rung.member_cap), decisions_);
      if (verdict == Verdict::unchanged) {
        if (node.need() == 0) return true;
        shrink_if_sparse(node, call);
        verdict = cheapest_.apply(node, left, call.techniques.cover, decisions_);
      }
      for (const Side side : kSides) {
        if (verdict != Verdict::unchanged || !call.techniques.partition) break;
        if (node.groups[side].need > 0)
          verdict =
              partition_.apply(node, side, cap, call.rung.is_led_by_caps(), decisions_, call.meter);
      }
      if (verdict == Verdict::unchanged && call.techniques.surrogate && call.rung.is_led_by_caps())
        verdict = surrogate_.apply(node, cap, decisions_, call.meter);
      if (verdict != Verdict::changed) return verdict == Verdict::unchanged;
    }
  }

  // Searches the sets of `branch`, which `start` holds. Past the call's effort, hands back the
  // rest.
  void run(Node& start, const Branch& branch, Call& call) {
    call_ = &call;
    branch_ = branch;
    at(0).node.copy_from(start);
    explore(0);
  }

  // What the last call of `reduce` proved that the new members will miss.
  Count bound() const { return (cheapest_.shares[kNear] + 1) / 2; }

 private:
  struct Frame {
    Node node;
    std::vector<Word> pivots;
  };

  static bool binds_required(const Rung& rung) {
    return rung.has_member_rule() && !rung.required.empty();
  }

  Frame& at(std::size_t depth) {
    if (depth == frames_.size()) frames_.push_back(std::make_unique<Frame>());
    return *frames_[depth];
  }

  bool settle(Node& node) {
    ++call_->outcome.nodes;
    while (reduce(node, *call_, call_->rung.budget)) {
      if (!call_->rung.connected) return true;
      const Verdict verdict = reach_.apply(node, decisions_);
      if (verdict != Verdict::changed) return verdict == Verdict::unchanged;
    }
    return false;
  }

  // Takes the worst candidate and searches on, then drops it, until the node dies. The worst is
  // soon refuted as a member, and the node is the better for losing it.
  void explore(std::size_t depth) {
    Frame& frame = at(depth);
    Node& node = frame.node;
    const std::size_t dropped_before = branch_.dropped.size();
    std::pair<int, int> coloured{};  // pivots hold until a vertex is taken or the matrix shrinks
    while (settle(node)) {
      if (node.need() == 0) {
        call_->found({node.roll().begin(), node.roll().end()}, node.missing);
        break;
      }
      if (call_->should_hand_back()) {
        hand_back(node);
        break;
      }
      const std::pair now{node.need(), node.matrix->size()};
      if (coloured != now && find_pivots(frame)) coloured = now;
      const int v = coloured == now ? worst(node, kNear, frame.pivots.data()) : worst(node);
      if (v < 0) break;
      const Side side = node.side_of(v);
      Node& child = at(depth + 1).node;
      child.copy_from(node);
      child.take(side, v);
      explore(depth + 1);
      call_->advanced = true;
      if (!drop_with_twins(node, side, v)) break;
    }
    branch_.dropped.resize(dropped_before);
  }

  void hand_back(Node& node) {
    Branch& rest = call_->outcome.unfinished.emplace_back(branch_);
    const auto taken = node.roll().subspan(call_->rung.required.size() + 1);
    rest.taken.assign(taken.begin(), taken.end());
    if (call_->patience > 0) node.list_vertices(call_->open_vertices);
  }

  bool drop_with_twins(Node& node, Side side, int v) {
    decisions_.clear(node.words());
    const auto doom = [&](int u) {
      insert(decisions_.doomed(), u);
      branch_.dropped.push_back(node.matrix->vertices[u]);
    };
    doom(v);
    if (call_->techniques.twins && !call_->rung.connected)
      each_twin(node, side, v, doom, call_->rung.has_member_rule());
    return node.drop_all(decisions_.doomed()) != Verdict::dead;
  }

  // Whether colouring leaves so few pivots that it pays to branch on them alone.
  bool find_pivots(Frame& frame) {
    Node& node = frame.node;
    const Group& near = node.groups[kNear];
    if (!call_->techniques.colouring || near.need == 0) return false;
    const Count far_share = (cheapest_.shares[kFar] + 1) / 2;
    const Count left = call_->rung.budget - node.missing - far_share;
    const int price = std::max(1, (near.last_price[0] + 1) / 2);
    if (left >= near.need * price || price > 4) return false;
    frame.pivots.resize(node.words());
    const int count = colouring_.find_pivots(node, left, price, frame.pivots.data(), call_->meter);
    return count <= near.spare();
  }

  // A budget is best spent on the near group first, but a cap binds whoever misses most.
  int worst(Node& node) {
    const auto of = [&](Side side) { return worst(node, side, node.candidates(side)); };
    if (node.groups[kNear].need == 0) return of(kFar);
    if (node.groups[kFar].need == 0 || !call_->rung.is_led_by_caps()) return of(kNear);
    const int near = of(kNear), far = of(kFar);
    return node.expected_misses(near) < node.expected_misses(far) ? far : near;
  }

  // The candidate `among` these that would miss most, were the other new members drawn at random.
  static int worst(Node& node, Side side, const Word* among) {
    const int unit =
        std::max(1, 16000 / (node.matrix->size() + static_cast<int>(node.roll().size())));
    const auto weight = [&](Side of) {
      return all(unit * node.groups[of].need / std::max(1, node.groups[of].count));
    };
    const Lanes near = weight(kNear), far = weight(kFar);
    return where_least(node.groups[side].blocks, [&](int b) {
      const Lanes expected = load(node.member_misses(), b) * all(unit) +
                             load(node.misses(kNear), b) * near + load(node.misses(kFar), b) * far;
      const Lanes open = spread(among, b) & spread(node.candidates(side), b);
      return all(kHighest) - (open & (expected + all(1)));
    });
  }

  // Keeps the candidates, and the members that could still pass their cap.
  void shrink_if_sparse(Node& node, Call& call) {
    constexpr int kStep = 16;
    const int candidates = node.groups[kNear].count + node.groups[kFar].count;
    const int worthwhile = (node.matrix->size() + kStep - 1) / kStep * 2 / 3 * kStep;
    if (candidates > worthwhile) return;
    const auto may_bind = [&](int b) {
      return load(node.member_misses(), b) +
                 min(load(node.misses(kNear), b), all(node.groups[kNear].need)) +
                 min(load(node.misses(kFar), b), all(node.groups[kFar].need)) >
             all(call.rung.cap());
    };
    kept_.resize(node.words());
    for (int w = 0; w < node.words(); ++w) {
      const Word members = call.rung.connected || binds_required(call.rung)
                               ? node.members()[w]
                               : node.capped()[w] & word_where(node.matrix->blocks(), w, may_bind);
      kept_[w] = node.candidates(kNear)[w] | node.candidates(kFar)[w] | members;
    }
    const int count = count_both(kept_.data(), kept_.data(), node.words());
    if (count > worthwhile) return;
    call.meter.add(count * (4 + node.words()));
    node.shrink(kept_.data(), spare_);
  }

  Call* call_ = nullptr;
  Branch branch_;  // its `dropped` grows and shrinks with the path
  std::vector<std::unique_ptr<Frame>> frames_;
  Node spare_;
  std::vector<Word> kept_;
  Decisions decisions_;
  CheapestRule cheapest_;
  PartitionRule partition_;
  ColouringRule colouring_;
  ReachRule reach_;
  SurrogateRule surrogate_;
};
