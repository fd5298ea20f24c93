// Branch and bound that writes each branch. Compiled for each path.

class TreeWriter {
 public:
  // Refutes `start`, which `path` leads to. Once the meter is spent, the nodes that still need
  // steps go to `root`.
  void run(Node& start, proof::OpenNode path, const proof::Rung& rung, proof::OpenRoot& root,
           proof::Slice& slice, Meter& meter) {
    path_ = std::move(path);
    budget_ = rung.budget, cap_ = rung.cap;
    root_ = &root, slice_ = &slice, meter_ = &meter;
    at(0).copy_from(start);
    explore(0);
  }

  Propagation propagation;

 private:
  Node& at(std::size_t depth) {
    if (depth == nodes_.size()) nodes_.push_back(std::make_unique<Node>());
    return *nodes_[depth];
  }

  void explore(std::size_t depth) {
    Node& node = at(depth);
    const std::size_t dropped_before = path_.dropped.size();
    while (slice_->found.empty() && propagation.run(node, budget_, cap_, *meter_)) {
      if (node.need() == 0) {
        slice_->found.assign(node.roll().begin(), node.roll().end());
        slice_->missing = node.missing;
        break;
      }
      // A slice writes at least one step, or it might be repeated for ever.
      if (meter_->spent() && !slice_->steps.bytes.empty()) {
        root_->open.push_back(path_);
        node.list_vertices(root_->vertices);
        break;
      }
      const Side side = node.groups[kNear].need > 0 ? kNear : kFar;
      const int v = worst(node, side);
      const Vertex vertex = node.matrix->vertices[v];
      std::vector<int> twins;
      each_twin(node, side, v, [&](int u) { twins.push_back(u); });
      proof::Vertices replaced;
      for (const int u : twins) replaced.push_back(node.matrix->vertices[u]);
      slice_->steps.put_branch(vertex, replaced);

      Node& child = at(depth + 1);
      child.copy_from(node);
      child.take(side, v);
      path_.taken.push_back(vertex);
      explore(depth + 1);
      path_.taken.pop_back();

      if (std::ssize(twins) >= node.groups[side].spare()) break;
      node.drop(side, v);
      for (const int u : twins) node.drop(side, u);
      path_.dropped.push_back(vertex);
      path_.dropped.insert(path_.dropped.end(), replaced.begin(), replaced.end());
    }
    path_.dropped.resize(dropped_before);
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

  std::vector<std::unique_ptr<Node>> nodes_;
  proof::OpenNode path_;
  Count budget_ = 0;
  int cap_ = 0;
  proof::OpenRoot* root_ = nullptr;
  proof::Slice* slice_ = nullptr;
  Meter* meter_ = nullptr;
};
