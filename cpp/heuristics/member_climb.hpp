// Tabu search through the sizes, under a member rule. Compiled for each path.

// A set's *excess* is what its members miss beyond their cap, and what it misses beyond its budget.
class MemberClimb {
 public:
  // Peels the start until it qualifies, and goes up from there. A size may qualify where a smaller
  // one does not, so it gives up only after failing at a size where the cap has risen.
  std::vector<Vertex> run(const Matrix& pool, int start_size, const ClimbSettings& settings,
                          const MemberRule& rule, Meter& meter) {
    pool_ = &pool;
    settings_ = settings;
    rule_ = &rule;
    meter_ = &meter;
    random_.seed(static_cast<std::uint32_t>(settings.seed % 2147483646 + 1));
    const std::vector<std::int16_t> zeros(64 * pool.words());
    const std::vector<Word> none(pool.words());
    now_ = {zeros, none, {Strained{none, zeros}, Strained{none, zeros}}};
    noise_.resize(zeros.size() + 64);
    for (auto& noise : noise_) noise = static_cast<std::int16_t>(random_() % kNoise);
    lift_tabus();

    const int most = std::min<int>(pool.size(), std::ssize(rule.caps) - 1);
    if (settings.pinned > most) return {};
    aim(std::min(start_size, most));
    for (int v = 0; v < std::min(start_size, most); ++v) move<1>(v);
    while (excess() > 0 && now_.size > settings.pinned && !meter.stopped()) {
      aim(now_.size - 1);
      move<-1>(pick<false>(0));
    }
    std::vector<Vertex> largest = excess() == 0 ? vertices() : std::vector<Vertex>{};
    for (int failures = 0; failures < 2 && now_.size < most && !meter.stopped();) {
      aim(now_.size + 1);
      move<1>(pick<true>(0));
      improve();
      const bool cap_rose = cap_ > rule.caps[now_.size - 1] || cap_ == rule.caps[most];
      failures = excess() == 0 ? 0 : failures + cap_rose;
      if (excess() == 0) largest = vertices();
    }
    return largest;
  }

 private:
  static constexpr int kNoise = 4;  // breaks ties at random
  // A move is judged by its change in excess, and then by its change in missing edges.
  static constexpr int kPerExcess = 8, kPerMiss = 2, kMostExcess = 2000;
  static constexpr int kWorstKey = kPerExcess * kMostExcess + kPerMiss * Climb::kLargestPool;

  // The members that miss at least some number, and how many of them each vertex misses.
  struct Strained {
    std::vector<Word> members;
    std::vector<std::int16_t> misses;
  };

  struct Set {
    std::vector<std::int16_t> misses;  // of the members, for each vertex of the pool
    std::vector<Word> members;
    std::array<Strained, 2> strained;  // at or over the cap, and over it
    int size = 0;
    Count missing = 0;
  };

  void aim(int size) {
    cap_ = static_cast<int>(rule_->caps[size]);
    budget_ = rule_->budgets[size];
    find_strained();
  }

  Count excess() const {
    Count sum = std::max<Count>(0, now_.missing - budget_);
    each_bit(now_.strained[1].members.data(), pool_->words(),
             [&](int v) { sum += now_.misses[v] - cap_; });
    return sum;
  }

  // Swaps the best outsider in and the worst member out. Each then stays put for a few steps.
  void improve() {
    Set best = now_;
    Count least = excess();
    for (int step = 0, stall = 0; least > 0 && stall < settings_.patience && step < 30000;
         ++stall) {
      const int in = pick<true>(++step);
      if (in < 0) continue;
      move<1>(in);
      free_at_[in] = static_cast<std::int16_t>(step + 1 + random_() % 4);
      int out = pick<false>(step);
      if (out < 0) out = in;
      move<-1>(out);
      free_at_[out] = static_cast<std::int16_t>(step + 4 + random_() % 7);
      if (const Count now = excess(); now < least) {
        best = now_;
        least = now;
        stall = 0;
      }
    }
    now_ = std::move(best);
    lift_tabus();
  }

  void lift_tabus() {
    free_at_.assign(64 * pool_->words(), kHighest);
    std::fill(free_at_.begin() + settings_.pinned, free_at_.begin() + pool_->size(), 0);
  }

  // The outsider that adds the least excess, or the member that takes the most away.
  template <bool Outsider>
  int pick(int step) {
    const std::int16_t* const noise = noise_.data() + random_() % 64;
    return where_least(pool_->blocks(), [&](int b) {
      const Lanes inside = spread(now_.members.data(), b);
      const Lanes misses = load(now_.misses.data(), b);
      const Lanes change =
          max(misses - all(cap_), Lanes{}) + load(now_.strained[!Outsider].misses.data(), b);
      const Lanes cost = min(change, all(kMostExcess)) * kPerExcess + misses * kPerMiss;
      const Lanes key = (Outsider ? cost : all(kWorstKey) - cost) + load(noise, b);
      const Lanes barred = (Outsider ? inside : ~inside) | (load(free_at_.data(), b) > all(step));
      return key | (barred & all(kHighest));
    });
  }

  template <int Sign>
  void move(int v) {
    meter_->add(40 + pool_->size() / 2);
    now_.size += Sign;
    now_.missing += Sign * now_.misses[v];
    Sign > 0 ? insert(now_.members.data(), v) : erase(now_.members.data(), v);
    add_row<Sign>(now_.misses.data(), pool_->row(v), pool_->blocks());
    find_strained();
  }

  void find_strained() {
    const Blocks blocks = pool_->blocks();
    for (const int over : {0, 1}) {
      auto& [members, misses] = now_.strained[over];
      const auto is_strained = [&](int b) {
        return load(now_.misses.data(), b) >= all(cap_ + over);
      };
      for (int w = 0; w < pool_->words(); ++w) {
        const Word now = now_.members[w] ? word_where(blocks, w, is_strained) & now_.members[w] : 0;
        const Word before = std::exchange(members[w], now);
        std::int16_t* const counts = misses.data();
        each_bit(now & ~before, w, [&](int v) { add_row<1>(counts, pool_->row(v), blocks); });
        each_bit(before & ~now, w, [&](int v) { add_row<-1>(counts, pool_->row(v), blocks); });
        meter_->add(std::popcount(now ^ before) * (4 + pool_->size() / 24));
      }
    }
  }

  std::vector<Vertex> vertices() const {
    std::vector<Vertex> set;
    each_bit(now_.members.data(), pool_->words(),
             [&](int v) { set.push_back(pool_->vertices[v]); });
    return set;
  }

  const Matrix* pool_ = nullptr;
  ClimbSettings settings_;
  const MemberRule* rule_ = nullptr;
  Meter* meter_ = nullptr;
  std::minstd_rand random_;
  Set now_;
  int cap_ = 0;
  Count budget_ = 0;
  std::vector<std::int16_t> free_at_, noise_;
};
