// A node of the branch and bound over a matrix. Compiled for each instruction set.

// The candidates come in two groups: the root's neighbours, and its non-neighbours. It is known how
// many each must give, which makes every count below far sharper than it would be over their union.
enum Side { kNear, kFar };
inline constexpr Side kSides[] = {kNear, kFar};
constexpr Side other(Side side) { return side == kNear ? kFar : kNear; }

struct Group {
  int count = 0;                    // candidates
  int need = 0;                     // of them, still to be taken
  Blocks blocks;                    // where they lie
  std::array<int, 2> last_price{};  // where the search for each bound's price begins

  int spare() const { return count - need; }
};

// What a rule did to a node, the gravest last.
enum class Verdict { unchanged, changed, dead };

class Node {
 public:
  const Matrix* matrix = nullptr;
  std::array<Group, 2> groups;
  Count missing = 0;  // among the members

  int need() const { return groups[kNear].need + groups[kFar].need; }
  int words() const { return stride_; }
  std::span<const Vertex> roll() const { return {roll_, static_cast<std::size_t>(size_)}; }

  Word* candidates(Side side) { return &sets_[side * stride_]; }
  // The members that the matrix holds, and those of them whose cap may still bind.
  Word* members() { return &sets_[2 * stride_]; }
  Word* capped() { return &sets_[3 * stride_]; }
  // For each vertex, how many it misses of a group's candidates, and of the members.
  std::int16_t* misses(Side side) { return &counts_[side * 64 * stride_]; }
  std::int16_t* member_misses() { return &counts_[2 * 64 * stride_]; }

  Side side_of(int candidate) { return has(candidates(kNear), candidate) ? kNear : kFar; }

  // Appends the members and the candidates, as vertices of the graph.
  void list_vertices(std::vector<Vertex>& list) {
    list.insert(list.end(), roll_, roll_ + size_);
    for (const Side side : kSides) {
      each_bit(candidates(side), stride_, [&](int v) { list.push_back(matrix->vertices[v]); });
    }
  }

  // The fewest that each vertex will miss of what a group gives: it can drop only `spare`.
  Lanes least_misses(Side side, int block) {
    return max(load(misses(side), block) - all(groups[side].spare()), Lanes{});
  }

  // What a vertex would miss, were the new members drawn at random.
  float expected_misses(int v) {
    float sum = member_misses()[v];
    for (const Side side : kSides)
      sum +=
          static_cast<float>(misses(side)[v] * groups[side].need) / std::max(1, groups[side].count);
    return sum;
  }

  // The positions below `near` are the near group, those from there up to `far` the other, and
  // the rest are members. Members are listed in `roll`, which all descendants share.
  void begin(const Matrix& whole, int near, int far, Vertex* roll) {
    lay_out(whole);
    roll_ = roll;
    size_ = 0;
    std::fill_n(member_misses(), 64 * stride_, 0);
    for (int w = 0; w < stride_; ++w) {
      candidates(kNear)[w] = first_bits(near, w);
      candidates(kFar)[w] = first_bits(far, w) & ~first_bits(near, w);
      members()[w] = first_bits(whole.size(), w) & ~first_bits(far, w);
      capped()[w] = 0;
    }
    groups = {Group{near, 0, {0, blocks_for(near)}},
              Group{far - near, 0, {near / kLanes, blocks_for(far)}}};
    missing = 0;
    for (const Side side : kSides) recount(side);
    for (int v = far; v < whole.size(); ++v) admit(v);
  }

  void copy_from(Node& parent) {
    lay_out(*parent.matrix);
    groups = parent.groups;
    missing = parent.missing;
    roll_ = parent.roll_;
    size_ = parent.size_;
    std::copy_n(parent.sets_.data(), 4 * stride_, sets_.data());
    std::copy_n(parent.counts_.data(), 3 * 64 * stride_, counts_.data());
  }

  // Makes the candidates that `far` holds the far group, and the others the near one. How many each
  // must give is left to the caller.
  void regroup(const Word* far) {
    for (int w = 0; w < stride_; ++w) {
      const Word both = candidates(kNear)[w] | candidates(kFar)[w];
      candidates(kNear)[w] = both & ~far[w], candidates(kFar)[w] = both & far[w];
    }
    for (const Side side : kSides) {
      const Word* const set = candidates(side);
      groups[side] = {count_both(set, set, stride_), 0, span_of(set)};
      recount(side);
    }
  }

  void take(Side side, int v) {
    drop(side, v);
    --groups[side].need;
    admit(v);
    insert(capped(), v);
  }

  void drop(Side side, int v) {
    erase(candidates(side), v);
    --groups[side].count;
    add_row<-1>(misses(side), matrix->row(v), matrix->blocks());
  }

  // Drops the candidates that `doomed` holds.
  Verdict drop_all(const Word* doomed) {
    std::array<int, 2> counts;
    for (const Side side : kSides) {
      counts[side] = count_both(candidates(side), doomed, stride_);
      if (counts[side] > groups[side].spare()) return Verdict::dead;
    }
    for (const Side side : kSides) {
      Word* const set = candidates(side);
      if (counts[side] == 0) continue;
      if (counts[side] <= std::max(groups[side].count / 3, 8)) {
        for (int w = 0; w < stride_; ++w)
          each_bit(set[w] & doomed[w], w, [&](int v) { drop(side, v); });
      } else {
        for (int w = 0; w < stride_; ++w) set[w] &= ~doomed[w];
        groups[side].count -= counts[side];
        recount(side);
      }
    }
    return counts[kNear] + counts[kFar] > 0 ? Verdict::changed : Verdict::unchanged;
  }

  // Takes the vertices that `forced` holds, all of which must be candidates.
  Verdict take_all(const Word* forced) {
    Verdict verdict = Verdict::unchanged;
    for (int w = 0; w < stride_; ++w) {
      for (Word bits = forced[w]; bits; bits &= bits - 1) {
        const int v = 64 * w + std::countr_zero(bits);
        const Side side = side_of(v);
        if (!has(candidates(side), v) || groups[side].need == 0) return Verdict::dead;
        take(side, v);
        verdict = Verdict::changed;
      }
    }
    return verdict;
  }

  // Moves to a matrix of only the positions in `kept`, so that every pass gets shorter.
  void shrink(const Word* kept, Node& spare) {
    spare.copy_from(*this);
    const int old_words = stride_;
    Matrix& smaller = own_[matrix == &own_[0]];
    smaller.shrink_from(*matrix, kept);
    lay_out(smaller);
    for (int set = 0; set < 4; ++set) {
      Matrix::squeeze_set(&spare.sets_[set * old_words], kept, old_words, &sets_[set * stride_]);
    }
    int place = 0;
    each_bit(kept, old_words, [&](int v) {
      for (const Side side : kSides) misses(side)[place] = spare.misses(side)[v];
      member_misses()[place++] = spare.member_misses()[v];
    });
    for (const Side side : kSides) groups[side].blocks = span_of(candidates(side));
  }

 private:
  void lay_out(const Matrix& rows) {
    matrix = &rows;
    stride_ = rows.words();
    if (std::ssize(sets_) <= 4 * stride_) {
      sets_.resize(4 * stride_ + 1);
      counts_.resize(3 * 64 * stride_);
    }
  }

  void admit(int v) {
    missing += member_misses()[v];
    roll_[size_++] = matrix->vertices[v];
    insert(members(), v);
    add_row<1>(member_misses(), matrix->row(v), matrix->blocks());
  }

  void recount(Side side) {
    std::int16_t* const counts = misses(side);
    const int first = groups[side].blocks.first_word(), end = groups[side].blocks.end_word();
    const Word* const set = candidates(side) + first;
    std::fill_n(counts, 64 * stride_, 0);
    if (groups[side].count == 0) return;
    for (int w = 0; w < stride_; ++w) {
      each_bit(candidates(kNear)[w] | candidates(kFar)[w] | members()[w], w, [&](int v) {
        counts[v] = static_cast<std::int16_t>(count_both(matrix->row(v) + first, set, end - first));
      });
    }
  }

  Blocks span_of(const Word* set) const {
    int first = 0, last = stride_ - 1;
    while (last >= 0 && !set[last]) --last;
    if (last < 0) return {};
    while (!set[first]) ++first;
    return {(64 * first + std::countr_zero(set[first])) / kLanes,
            blocks_for(64 * last + 64 - std::countl_zero(set[last]))};
  }

  Vertex* roll_ = nullptr;
  int size_ = 0, stride_ = 0;
  std::vector<Word> sets_;
  std::vector<std::int16_t> counts_;
  std::array<Matrix, 2> own_;
};

// What a rule means to drop and to take, so that it judges all on one state of the node.
class Decisions {
 public:
  void clear(int words) {
    if (std::ssize(bits_) < 2 * words) bits_.resize(2 * words);
    words_ = words;
    for (int w = 0; w < words; ++w) doomed()[w] = forced()[w] = 0;
  }

  Word* doomed() { return bits_.data(); }
  Word* forced() { return bits_.data() + words_; }

  Verdict apply(Node& node) {
    const Verdict dropped = node.drop_all(doomed());
    return dropped == Verdict::dead ? dropped : std::max(dropped, node.take_all(forced()));
  }

  // Applies them with the decisions of `path`. False if that leaves no set. `place` is all zero,
  // before and after.
  bool follow(Node& node, const Branch& path, std::vector<std::uint16_t>& place) {
    bool has_all = true;
    if (!path.taken.empty() || !path.dropped.empty()) {
      const std::vector<Vertex>& vertices = node.matrix->vertices;
      for (int i = 0; i < std::ssize(vertices); ++i) place[vertices[i]] = i + 1;
      for (const Vertex v : path.dropped) {
        if (place[v]) insert(doomed(), place[v] - 1);
      }
      for (const Vertex v : path.taken) {
        if (place[v]) insert(forced(), place[v] - 1);
        has_all &= place[v] > 0;
      }
      for (const Vertex v : vertices) place[v] = 0;
    }
    return has_all && apply(node) != Verdict::dead;
  }

 private:
  std::vector<Word> bits_;
  int words_ = 0;
};
