// Branch and bound over one subproblem's matrix. Compiled for each instruction set.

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
          verdict = partition_.apply(node, side, cap, is_led_by_caps(call), decisions_, call.meter);
      }
      if (verdict == Verdict::unchanged && call.techniques.surrogate && is_led_by_caps(call))
        verdict = surrogate_.apply(node, cap, decisions_, call.meter);
      if (verdict != Verdict::changed) return verdict == Verdict::unchanged;
    }
  }

  // What the last call of `reduce` proved that the new members will miss.
  Count bound() const { return (cheapest_.shares[kNear] + 1) / 2; }

  // Searches the sets of `start`, which `path` leads to.
  void run(Node& start, Branch& path, Call& call) {
    call_ = &call;
    enter(0, start);
    depth_first(*this, path, call);
    // Each frame keeps room for the largest matrix that it has shrunk to, and sooner or later every
    // frame has shrunk a large one.
    constexpr int kLargeMatrix = 1'000;  // vertices; filling one costs far more than new frames
    if (start.matrix->size() > kLargeMatrix) frames_.clear();
  }

  bool settle(int depth) {
    Node& node = frames_[depth]->node;
    for (Verdict verdict = Verdict::changed; verdict == Verdict::changed;) {
      if (!reduce(node, *call_, call_->rung.budget)) return false;
      verdict = call_->rung.connected ? reach_.apply(node, decisions_) : Verdict::unchanged;
      if (verdict == Verdict::dead) return false;
    }
    if (node.need() == 0) call_->found({node.roll().begin(), node.roll().end()}, node.missing);
    return node.need() > 0;
  }

  // Takes the worst candidate. It is soon refuted as a member, and the node is the better for
  // losing it.
  Vertex take(int depth) {
    Frame& frame = *frames_[depth];
    Node& node = frame.node;
    const std::pair now{node.need(), node.matrix->size()};
    if (frame.coloured != now && find_pivots(frame)) frame.coloured = now;
    const int v = frame.coloured == now ? worst(node, kNear, frame.pivots.data()) : worst(node);
    if (v < 0) return -1;
    frame.taken = v, frame.unrefuted = call_->unrefuted(), frame.nodes = call_->report.nodes;
    enter(depth + 1, node).take(node.side_of(v), v);
    return node.matrix->vertices[v];
  }

  bool drop(int depth, Vertex, std::vector<Vertex>& dropped) {
    Node& node = frames_[depth]->node;
    const int v = frames_[depth]->taken;
    decisions_.clear(node.words());
    insert(decisions_.doomed(), v);
    const auto doom = [&](int twin) {
      insert(decisions_.doomed(), twin);
      dropped.push_back(node.matrix->vertices[twin]);
    };
    // In a listing, a twin has a set for each that v had. So it goes only if v had none.
    const bool is_refuted = call_->unrefuted() == frames_[depth]->unrefuted;
    if (call_->techniques.twins && !call_->rung.connected && is_refuted)
      each_twin(node, node.side_of(v), v, doom, call_->rung.has_member_rule());
    if (node.drop_all(decisions_.doomed()) == Verdict::dead) return false;
    // A try costs up to one pass of the rules for each vertex to come, so it waits for a child that
    // has cost as much. Which vertex parts the groups best is hard to tell, so they take turns.
    const Count nodes = call_->report.nodes;
    const bool is_due = nodes - frames_[depth]->nodes >= node.need();
    if (!is_due || !call_->techniques.regrouping || !is_led_by_caps(*call_)) return true;
    constexpr Count kStride = 7'919;  // a prime, so that each position comes up
    return survives_regrouping(node, static_cast<int>(nodes * kStride % node.matrix->size()));
  }

  void list(int depth, std::vector<Vertex>& vertices) {
    frames_[depth]->node.list_vertices(vertices);
  }

 private:
  struct Frame {
    Node node;
    int taken = 0;              // by its child
    std::size_t unrefuted = 0;  // the call's, before that child
    Count nodes = 0;            // likewise
    std::vector<Word> pivots;
    std::pair<int, int> coloured;  // pivots hold until a vertex is taken or the matrix shrinks
  };

  // A listing's member cap is as wide as a ladder's, under which the budget refutes most.
  static bool is_led_by_caps(const Call& call) {
    return call.rung.is_led_by_caps() && !call.listed;
  }

  static bool binds_required(const Rung& rung) {
    return rung.has_member_rule() && !rung.required.empty();
  }

  Node& enter(std::size_t depth, Node& parent) {
    if (depth == frames_.size()) frames_.push_back(std::make_unique<Frame>());
    Frame& frame = *frames_[depth];
    frame.coloured = {};
    frame.node.copy_from(parent);
    return frame.node;
  }

  // A root that lies between two dense groups has both on each side, so no count tells them apart.
  // The neighbours and non-neighbours of v may. Every set takes some number from each of those, so
  // if the rules refute each number, they refute the node.
  bool survives_regrouping(Node& node, int v) {
    regrouped_.copy_from(node);
    regrouped_.regroup(node.matrix->row(v));
    // The groups no longer hold the root to its cap.
    if (call_->rung.required.empty())
      std::copy_n(node.members(), node.words(), regrouped_.capped());
    call_->meter.add(node.matrix->size() * (2 + node.words()));
    int least = 0, most = 0;
    for (const Side side : kSides) {
      const int missed = count_both(node.candidates(side), node.matrix->row(v), node.words());
      least += std::max(0, missed - node.groups[side].spare());
      most += std::min(missed, node.groups[side].need);
    }
    for (int far = least; far <= most; ++far) {
      trial_.copy_from(regrouped_);
      trial_.groups[kNear].need = node.need() - far, trial_.groups[kFar].need = far;
      if (reduce(trial_, *call_, call_->rung.budget)) return true;
    }
    return false;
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
    if (node.groups[kFar].need == 0 || !is_led_by_caps(*call_)) return of(kNear);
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
  std::vector<std::unique_ptr<Frame>> frames_;
  Node spare_, regrouped_, trial_;
  std::vector<Word> kept_;
  Decisions decisions_;
  CheapestRule cheapest_;
  PartitionRule partition_;
  ColouringRule colouring_;
  ReachRule reach_;
  SurrogateRule surrogate_;
};
