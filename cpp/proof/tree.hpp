// Branch and bound that writes each branch. Compiled for each instruction set.

class TreeWriter {
 public:
  // Refutes `start`, which `path` leads to.
  void run(Node& start, Branch& path, Call& call) {
    call_ = &call;
    at(0).node.copy_from(start);
    depth_first(*this, path, call);
  }

  bool settle(int depth) {
    Node& node = at(depth).node;
    const Rung& rung = call_->rung;
    if (rung.cap() < 0 || !propagation.run(node, rung.budget, rung.cap(), call_->meter))
      return false;
    if (node.need() == 0) call_->found({node.roll().begin(), node.roll().end()}, node.missing);
    return node.need() > 0;
  }

  Vertex take(int depth) {
    auto& [node, v, twins] = at(depth);
    const Side side = node.groups[kNear].need > 0 ? kNear : kFar;
    v = worst(node, side);
    twins.clear();
    each_twin(node, side, v, [&list = twins](int u) { list.push_back(u); });
    proof::Vertices replaced;
    for (const int u : twins) replaced.push_back(node.matrix->vertices[u]);
    proof::Steps{call_->steps}.put_branch(node.matrix->vertices[v], replaced);

    Node& child = at(depth + 1).node;
    child.copy_from(node);
    child.take(side, v);
    return node.matrix->vertices[v];
  }

  bool drop(int depth, Vertex, std::vector<Vertex>& dropped) {
    auto& [node, v, twins] = at(depth);
    const Side side = node.side_of(v);
    if (std::ssize(twins) >= node.groups[side].spare()) return false;
    node.drop(side, v);
    for (const int u : twins) {
      node.drop(side, u);
      dropped.push_back(node.matrix->vertices[u]);
    }
    return true;
  }

  void list(int depth, std::vector<Vertex>& vertices) { at(depth).node.list_vertices(vertices); }

  Propagation propagation;

 private:
  struct Frame {
    Node node;
    int taken = 0;           // the candidate that the child node takes
    std::vector<int> twins;  // of that candidate
  };

  Frame& at(std::size_t depth) {
    if (depth == frames_.size()) frames_.push_back(std::make_unique<Frame>());
    return *frames_[depth];
  }

  // The candidate that would miss most, were the other new members drawn at random.
  static int worst(Node& node, Side side) {
    const int unit = std::max<int>(1, 16000 / (node.matrix->size() + node.roll().size()));
    return where_least(node.groups[side].blocks, [&](int b) {
      Lanes expected = load(node.member_misses(), b) * all(unit) + all(1);
      for (const Side of : kSides) {
        const Group& group = node.groups[of];
        expected += load(node.misses(of), b) * all(unit * group.need / std::max(1, group.count));
      }
      return all(kHighest) - (spread(node.candidates(side), b) & expected);
    });
  }

  std::vector<std::unique_ptr<Frame>> frames_;
  Call* call_ = nullptr;
};
