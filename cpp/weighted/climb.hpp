// Tabu search through the sizes, within a pool of vertices. Compiled for each path.

class Climb {
 public:
  // Goes up from the start until sets stop qualifying, down to a pair, and up again. Each size
  // begins from the best of the size before.
  std::vector<Vertex> run(const WeightMatrix& pool, int start_size, const ClimbSettings& settings,
                          Records& records, Meter& meter) {
    patience_ = settings.patience;
    records_ = &records;
    largest_.clear();
    set_.begin(pool, start_size, settings, meter);
    improve();
    const TabuSet::State start = set_.now;
    ascend();
    set_.now = start;
    while (set_.now.missing() > 0 && set_.can_shrink()) {
      set_.shrink();
      improve();
    }
    ascend();
    return largest_;
  }

 private:
  // A set that lacks this share of the record's weight gets as small a share of the swaps.
  static constexpr int kFarBehind = 8;

  void ascend() {
    for (int failures = 0;
         failures < 2 && set_.can_grow() && set_.now.size < records_->max_size();) {
      set_.grow();
      improve();
      failures += !records_->qualifies(set_.now.size, set_.now.missing());
    }
  }

  void improve() {
    TabuSet::State& now = set_.now;
    best_ = now;
    for (int step = 1, stall = 0; best_.missing() > 0 && stall < patience(); ++step, ++stall) {
      set_.swap(step, now.links.data());
      if (now.weight > best_.weight) {
        best_ = now;
        stall = 0;
      }
    }
    now = best_;
    set_.lift_tabus();
    if (now.size > std::ssize(largest_) && records_->qualifies(now.size, now.missing()))
      largest_ = set_.vertices();
    if (records_->beats(now.size, now.missing())) records_->offer(set_.vertices(), now.missing());
  }

  int patience() const {
    if (best_.size > records_->max_size()) return 0;
    const Count behind = best_.missing() - records_->missing()[best_.size];
    return behind > best_.weight / kFarBehind ? patience_ / kFarBehind : patience_;
  }

  TabuSet set_;
  TabuSet::State best_;
  int patience_ = 0;
  Records* records_ = nullptr;
  std::vector<Vertex> largest_;
};

// The same under a member rule. A set's *excess* is what its members miss beyond their cap, and
// what it misses beyond its budget.
class MemberClimb {
 public:
  // Peels the start until it qualifies, and goes up from there.
  std::vector<Vertex> run(const WeightMatrix& pool, int start_size, const ClimbSettings& settings,
                          const MemberRule& rule, Meter& meter) {
    pool_ = &pool;
    rule_ = &rule;
    const int most = static_cast<int>(rule.caps.size()) - 1;
    if (settings.pinned > most) return {};
    set_.begin(pool, std::min(start_size, most), settings, meter);
    while (excess() > 0 && set_.can_shrink()) set_.shrink();
    std::vector<Vertex> largest = excess() == 0 ? set_.vertices() : std::vector<Vertex>{};
    for (int failures = 0; failures < kMostFailures && set_.can_grow() && set_.now.size < most;) {
      set_.grow();
      improve(settings.patience, meter);
      failures = excess() == 0 ? 0 : failures + 1;
      if (failures == 0) largest = set_.vertices();
    }
    return largest;
  }

 private:
  static constexpr int kMostFailures = 3;  // a size may qualify where a smaller one does not

  Count least_strength() const {
    return kFull * Count{set_.now.size - 1} - rule_->caps[set_.now.size];
  }

  Count excess() const {
    const Count least = least_strength();
    Count sum = std::max<Count>(0, set_.now.missing() - rule_->budgets[set_.now.size]);
    set_.each_member([&](int v) { sum += std::max<Count>(0, least - set_.now.links[v]); });
    return sum;
  }

  void improve(int patience, Meter& meter) {
    TabuSet::State best = set_.now;
    Count least = excess();
    for (int step = 1, stall = 0; least > 0 && stall < patience && !meter.stopped();
         ++step, ++stall) {
      set_.swap(step, merits(meter));
      if (const Count now = excess(); now < least) {
        best = set_.now;
        least = now;
        stall = 0;
      }
    }
    set_.now = std::move(best);
    set_.lift_tabus();
  }

  // A weight to a member that falls short counts double. Halves keep the sum within a lane.
  const Weight* merits(Meter& meter) {
    merits_.resize(pool_->stride());
    const auto add_half = [&](const Weight* sums) {
      for (int b = 0; b < pool_->blocks(); ++b)
        write(merits_.data(), b, read(merits_.data(), b) + (read(sums, b) >> 1));
      meter.add(pool_->size() / 8);
    };
    std::ranges::fill(merits_, 0);
    add_half(set_.now.links.data());
    const Count least = least_strength();
    set_.each_member([&](int v) {
      if (set_.now.links[v] < least) add_half(pool_->row(v));
    });
    return merits_.data();
  }

  const WeightMatrix* pool_ = nullptr;
  const MemberRule* rule_ = nullptr;
  TabuSet set_;
  std::vector<Weight> merits_;
};
