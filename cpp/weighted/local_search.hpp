// The weighted heuristics, put together. Compiled for each path.

// A vertex's *ego* is itself and its heaviest neighbours, of any rank: ranks ignore the weights.
class LocalSearch final : public Scout {
 public:
  explicit LocalSearch(const Graph& graph)
      : graph_(graph), place_(graph.size()), links_(graph.size()), met_(graph.size()) {}

  // Peels the egos of the vertices that may be the strongest member of a good set, unless another
  // ego's best set has held them. The promise is in thousandths of the full weight.
  Vertex survey(Vertex first, Vertex, Records& records, std::span<Vertex>,
                std::span<Vertex> promise, Meter& meter) override {
    Vertex root = first;
    for (; root < graph_.size() && !meter.spent(); ++root) {
      meter.add(10);
      if (met_[root] || promise[root] > 0 || !is_promising(root, records)) continue;
      const int size = peel(root, records, meter);
      for (const Vertex v : std::span(order_).first(size)) met_[v] = true;
      const Count weight = kFull * pairs(size) - missing_[size];
      promise[root] = static_cast<Vertex>(std::max<Count>(1, weight / 1'000));
    }
    return root;
  }

  std::vector<Vertex> peel_ego(Vertex root, Records& records) override {
    const StopFlag never;
    Meter meter(0, never);
    const int size = peel(root, records, meter);
    return {order_.begin(), order_.begin() + size};
  }

  std::vector<Vertex> climb(std::span<const Vertex> start, const ClimbSettings& settings,
                            Records& records, Meter& meter) override {
    if (!make_pool(start, settings, meter)) return {};
    return climb_.run(pool_, static_cast<int>(start.size()), settings, records, meter);
  }

  std::vector<Vertex> climb_under_rule(std::span<const Vertex> start, const ClimbSettings& settings,
                                       const MemberRule& rule, Meter& meter) override {
    if (!make_pool(start, settings, meter)) return {};
    return member_climb_.run(pool_, static_cast<int>(start.size()), settings, rule, meter);
  }

 private:
  // An ego has at least so many neighbours, and twice the largest qualifying set's if it can.
  static constexpr int kSmallestEgo = 32, kLargestEgo = 512;
  // A root's heaviest edges must reach this share of the mean strength in some record set.
  static constexpr int kPromisingPercent = 90;

  bool is_promising(Vertex root, const Records& records) const {
    const int largest = std::min(records.largest_qualifying() + 1, records.max_size());
    for (const int size : {largest, largest / 2, largest / 4}) {
      if (size < 2 || graph_.heaviest(root).empty()) break;
      if (records.missing()[size] == Records::kNone) return true;
      const Count mean = 2 * (kFull * pairs(size) - records.missing()[size]) / size;
      if (100 * graph_.top(root, size - 1) >= kPromisingPercent * mean) return true;
    }
    return false;
  }

  // Removes the weakest neighbour until none is left, and offers each set on the way. Returns the
  // size of the largest that qualifies.
  int peel(Vertex root, Records& records, Meter& meter) {
    const auto near = graph_.heaviest(root);
    const int wanted = std::clamp(2 * records.largest_qualifying(), kSmallestEgo, kLargestEgo);
    pool_.vertices.assign(1, root);
    pool_.vertices.insert(pool_.vertices.end(), near.begin(),
                          near.begin() + std::min<Count>(wanted, std::ssize(near)));
    meter.add(pool_.fill(graph_, place_));
    ego_.begin(pool_, pool_.size(), {.pinned = 1}, meter);
    order_.assign(pool_.size(), root);
    missing_.assign(pool_.size() + 1, 0);
    for (int size = pool_.size(); size > 1; --size) {
      missing_[size] = ego_.now.missing();
      order_[size - 1] = pool_.vertices[ego_.shrink()];
    }
    records.offer_beginnings(order_, missing_);
    int size = pool_.size();
    while (size > 0 && !records.qualifies(size, missing_[size])) --size;
    return size;
  }

  // The start, the vertices with the most weight to it, and then the innermost of the others.
  bool make_pool(std::span<const Vertex> start, const ClimbSettings& settings, Meter& meter) {
    const Count given = std::ssize(start);
    const auto size =
        std::min<Count>({given + settings.pool, TabuSet::kLargestPool, graph_.size()});
    if (given > size || size == 0) return false;
    std::vector<Vertex>& pool = pool_.vertices;
    pool.assign(start.begin(), start.end());
    for (const Vertex v : start) place_[v] = 1;
    const auto meet = [&](Vertex v) {
      if (std::exchange(place_[v], 1) == 0) pool.push_back(v);
    };
    for (const Vertex v : start) {
      meter.add(2 * Count{graph_.degree(v)});
      graph_.each_edge(v, [&](Vertex u, Weight w) { meet(u), links_[u] += w; });
    }
    for (Vertex v = 0; std::ssize(pool) < size; ++v) meet(v);
    // Sorted whole, so that the pool is the same under every standard library.
    const auto better = [&](Vertex a, Vertex b) {
      return std::pair(links_[b], a) < std::pair(links_[a], b);
    };
    if (std::ssize(pool) > size)
      std::nth_element(pool.begin() + given, pool.begin() + size, pool.end(), better);
    std::sort(pool.begin() + given, pool.begin() + size);
    for (const Vertex v : pool) place_[v] = 0, links_[v] = 0;
    pool.resize(size);
    meter.add(pool_.fill(graph_, place_));
    return true;
  }

  const Graph& graph_;
  std::vector<std::uint16_t> place_;  // zero between uses, as `links_` is
  std::vector<Count> links_;
  std::vector<bool> met_;
  WeightMatrix pool_;
  TabuSet ego_;
  std::vector<Vertex> order_;   // the root, then its neighbours, the last to go first
  std::vector<Count> missing_;  // among the first s of them
  Climb climb_;
  MemberClimb member_climb_;
};

inline std::unique_ptr<Scout> make_local_search(const Graph& graph) {
  return std::make_unique<LocalSearch>(graph);
}
