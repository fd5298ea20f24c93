// A set within a pool of vertices, and the moves of a tabu search on it. Compiled for each path.

class TabuSet {
 public:
  static constexpr int kLargestPool = 2'048;  // so that a strength fits a lane

  struct State {
    std::vector<Weight> links;  // to the members, for each vertex of the pool
    std::vector<Word> members;
    int size = 0;
    Count weight = 0;

    Count missing() const { return kFull * pairs(size) - weight; }
  };

  // Begins with the first `size` vertices of the pool.
  void begin(const WeightMatrix& pool, int size, const ClimbSettings& settings, Meter& meter) {
    pool_ = &pool;
    pinned_ = settings.pinned;
    meter_ = &meter;
    random_.seed(static_cast<std::uint32_t>(settings.seed % 2147483646 + 1));
    now = {std::vector<Weight>(pool.stride()), std::vector<Word>(words_for(pool.stride()))};
    noise_.resize(pool.stride() + kNoiseShifts);
    for (Weight& noise : noise_) noise = static_cast<Weight>(random_() % kNoise);
    lift_tabus();
    for (int v = 0; v < size; ++v) move<1>(v);
  }

  bool can_grow() const { return now.size < pool_->size() && !meter_->stopped(); }
  bool can_shrink() const { return now.size > pinned_ && !meter_->stopped(); }
  void grow() { move<1>(pick<true>(0, now.links.data())); }
  // Returns the member that goes.
  int shrink() {
    const int out = pick<false>(0, now.links.data());
    move<-1>(out);
    return out;
  }

  // Swaps the outsider of the greatest merit in, and the weakest member out. Each then stays put
  // for a few steps.
  void swap(int step, const Weight* merits) {
    const int in = pick<true>(step, merits);
    if (in < 0) return;
    move<1>(in);
    free_at_[in] = step + 1 + static_cast<int>(random_() % kStayIn);
    int out = pick<false>(step, now.links.data());
    if (out < 0) out = in;
    move<-1>(out);
    free_at_[out] = step + kStayOut / 2 + static_cast<int>(random_() % kStayOut);
  }

  void lift_tabus() {
    free_at_.assign(pool_->stride(), std::numeric_limits<int>::max());
    std::fill(free_at_.begin() + pinned_, free_at_.begin() + pool_->size(), 0);
  }

  template <class Visit>
  void each_member(Visit visit) const {
    each_bit(now.members.data(), static_cast<int>(now.members.size()), visit);
  }

  std::vector<Vertex> vertices() const {
    std::vector<Vertex> set;
    each_member([&](int v) { set.push_back(pool_->vertices[v]); });
    return set;
  }

  State now;

 private:
  // Noise of so many millionths breaks ties, even those that rounding to six places has hidden.
  static constexpr int kNoise = 64, kNoiseShifts = 64;
  static constexpr int kStayIn = 4, kStayOut = 8;  // steps, as in the search without weights

  template <bool Outsider>
  int pick(int step, const Weight* merits) {
    const Weight* const noise = noise_.data() + random_() % kNoiseShifts;
    return where_greatest(pool_->blocks(), [&](int b) {
      const Sums inside = held(now.members.data(), b);
      const Sums barred = (Outsider ? inside : ~inside) | (read(free_at_.data(), b) > each(step));
      return barred ? each(kLowest) : (Outsider ? 1 : -1) * read(merits, b) + read(noise, b);
    });
  }

  template <int Sign>
  void move(int v) {
    meter_->add(20 + pool_->size() / 3);
    now.size += Sign;
    now.weight += Sign * Count{now.links[v]};
    Sign > 0 ? insert(now.members.data(), v) : erase(now.members.data(), v);
    Weight* const links = now.links.data();
    const Weight* const row = pool_->row(v);
    for (int b = 0, end = pool_->blocks(); b < end; ++b)
      write(links, b, read(links, b) + Sign * read(row, b));
  }

  const WeightMatrix* pool_ = nullptr;
  int pinned_ = 0;
  Meter* meter_ = nullptr;
  std::minstd_rand random_;
  std::vector<Weight> free_at_, noise_;
};
