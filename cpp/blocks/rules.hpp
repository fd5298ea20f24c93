// The bounds and reductions of a node. Compiled for each instruction set.

namespace blocks {

class Rules {
 public:
  explicit Rules(Cells& cells) : cells_(cells) {}

  // Applies the rules until they remove little, and orders the candidates. False if no block is
  // left.
  bool reduce(Node& node, const Limits& limits, Call& call) {
    if (limits.cap < 0) return false;
    layout_ = call.rung.block->layout;
    need_ = limits.height - std::ssize(node.members);
    for (;;) {
      const Count before = std::ssize(node.candidates);
      if (before < need_ || !reduce_columns(node, limits, call)) return false;
      if (!reduce_rows(node, limits, call)) return false;
      if (kLittle * (before - std::ssize(node.candidates)) <= before) break;
    }
    order(node, call.meter);
    return true;
  }

 private:
  static constexpr Count kLittle = 6;  // losing one candidate in so many seldom changes a bound

  // A column misses the members that it does, and some candidates if it is linked to too few. The
  // cheapest columns must fit the budget, and so must any other in place of the dearest of them.
  bool reduce_columns(Node& node, const Limits& limits, Call& call) {
    const int required = layout_.required_columns, members = std::ssize(node.members);
    const int wanted = limits.width - required, need = need_;
    by_cost_.assign(limits.height + 1, 0);
    cells_.count_candidates(node, call.meter, [&](Column& column, int links) {
      column.cost = column.missed + std::max(0, need - links);
    });
    Count required_cost = 0;
    required_missed_ = 0;
    for (const Column& column : std::span(node.columns).first(required)) {
      if (column.cost > limits.required_column_cap) return false;
      required_cost += column.cost, required_missed_ += column.missed;
    }
    column_cap_ = limits.column_cap;
    for (const Column& column : std::span(node.columns).subspan(required)) ++by_cost_[column.cost];
    std::fill(by_cost_.begin() + column_cap_ + 1, by_cost_.end(), 0);
    by_cost_.back() = limits.blanks;
    const auto [sum, dearest] = cheapest(by_cost_, wanted);
    const Count slack = limits.budget - required_cost - sum;
    if (slack < 0) return false;
    if (limits.has_one_width) column_cap_ = std::min<Count>(column_cap_, dearest + slack);

    // A block needs so many columns for its edges, and the member rule asks for a share of those.
    int columns = required;
    Count lacking = limits.least_edges - (Count{required} * limits.height - required_cost);
    for (int cost = 0; cost < limits.height && lacking > 0; ++cost) {
      const int edges = limits.height - cost;
      const Count count = std::min<Count>(by_cost_[cost], (lacking + edges - 1) / edges);
      columns += count, lacking -= count * edges;
    }
    if (lacking > 0) return false;
    least_links_ = limits.least_links(std::max(columns, limits.least_width));

    const int most = std::min(column_cap_, limits.height - 1);  // one with no link is a blank
    std::size_t kept = required;
    for (const Column column : std::span(node.columns).subspan(required))
      node.columns[kept] = column, kept += column.cost <= most;
    node.columns.resize(kept);
    levels_ = std::min(members, most) + 1;
    by_level_.assign(members + 1, 0), own_.resize(members + 1), others_.resize(members + 1);
    cells_.sort_columns(node, required, levels_, by_level_);
    call.meter.add(40 + 2 * std::ssize(node.columns));
    return true;
  }

  // What the members and one more row may miss, in the columns of a block.
  struct Room {
    Count row, members, both;
  };

  // Let the members miss m, and the n rows that join them j₁ to jₙ. Then n times the block's total
  // is the sum of m + n·jᵢ. Each of those terms is at least its row's *cost*, which is its least
  // over all choices of columns. So the n cheapest candidates must fit n times the budget.
  bool reduce_rows(Node& node, const Limits& limits, Call& call) {
    const Rung& rung = call.rung;
    const int members = std::ssize(node.members), required = layout_.required_rows;
    const Count by_caps = required * limits.required_cap + (members - required) * limits.cap;
    const Count of_members = std::min(limits.budget - rung.lower_bound(need_), by_caps);
    for (int i = 0; i < members; ++i) {
      const Room room{i < required ? limits.required_cap : limits.cap, of_members, kNever};
      if (cost(node.members[i], room, limits, true, call.meter) == kNever) return false;
    }

    const Room room{limits.cap, of_members, limits.budget - rung.lower_bound(need_ - 1)};
    costs_.clear();
    std::erase_if(node.candidates, [&](int row) {
      const Count own = cost(row, room, limits, false, call.meter);
      if (own != kNever) costs_.push_back(own);
      return own == kNever;
    });
    if (std::ssize(costs_) < need_) return false;
    sorted_ = costs_;
    std::ranges::nth_element(sorted_, sorted_.begin() + need_ - 1);
    __int128 slack = static_cast<__int128>(need_) * limits.budget;
    for (int i = 0; i < need_; ++i) slack -= sorted_[i];
    if (slack < 0) return false;
    int kept = 0;
    for (std::size_t i = 0; i < costs_.size(); ++i) {
      node.candidates[kept] = node.candidates[i], costs_[kept] = costs_[i];
      kept += costs_[i] - sorted_[need_ - 1] <= slack;
    }
    node.candidates.resize(kept), costs_.resize(kept);
    return true;
  }

  // The dearest candidate is taken first, as its branch is soon refuted, but the last row is the
  // cheapest. A row that is linked to every column dominates all others, and needs no second
  // branch.
  void order(Node& node, Meter& meter) {
    const int sign = need_ > 1 ? 1 : -1, count = std::ssize(node.candidates);
    node.fresh_above = need_ > 1 ? count - count / kLittle - 1 : count;
    keys_.clear();
    for (int i = 0; i < count; ++i) {
      cells_.look_at(node.candidates[i], meter);
      const int links = cells_.links();
      if (links == std::ssize(node.columns)) {
        node.fresh_above = count;
        return std::swap(node.candidates[i], node.candidates.back());
      }
      keys_.emplace_back(sign * costs_[i], -sign * links, node.candidates[i]);
    }
    std::ranges::sort(keys_);
    for (int i = 0; i < count; ++i) node.candidates[i] = std::get<2>(keys_[i]);
  }

  // How many it takes to make up an excess. Doubles divide several times as fast as 64-bit
  // integers, and are exact enough, since no block has 2⁵⁰ cells.
  static Count trades(Count excess, int gain) {
    return static_cast<double>(excess + gain - 1) / gain;
  }

  // The least m + n·j within the room, or kNever. It begins with the row's own best columns. Each
  // trade of the worst of those for the best of the others adds 1 to j, and takes less from m than
  // the trade before. It goes on while that pays, or while the room is exceeded.
  Count cost(int row, const Room& room, const Limits& limits, bool is_member, Meter& meter) {
    cells_.look_at(row, meter);
    if (least_links_ > 0 && cells_.links() < least_links_) return kNever;
    const int required = layout_.required_columns, blank_level = std::ssize(by_level_) - 1;
    Count m = required_missed_, j = required ? required - cells_.required_links() : 0;
    int wanted = limits.width - required, high = -1;
    while (wanted > 0 && high + 1 < levels_) {
      ++high;
      const int links = by_level_[high] ? cells_.links_at(high) : 0;
      others_[high] = high < column_cap_ + is_member ? by_level_[high] - links : 0;
      own_[high] = std::min(links, wanted);
      wanted -= own_[high], m += Count{own_[high]} * high;
    }
    meter.add(3 * high + 3);
    if ((j += wanted) > room.row) return kNever;
    int low = 0;
    for (; wanted > 0 && low <= high; low += others_[low] == 0) {
      const int count = std::min(wanted, others_[low]);
      others_[low] -= count, wanted -= count, m += Count{count} * low;
    }
    if (wanted > limits.blanks) return kNever;
    m += Count{wanted} * blank_level;

    while (low < high && j < room.row) {
      if (others_[low] == 0 || own_[high] == 0) {
        others_[low] == 0 ? ++low : --high;
        continue;
      }
      const int gain = high - low;
      Count count = std::min<Count>(std::min(own_[high], others_[low]), room.row - j);
      if (gain <= need_) {
        Count needed = m > room.members ? trades(m - room.members, gain) : 0;
        if (gain > 1 && m + j > room.both)
          needed = std::max(needed, trades(m + j - room.both, gain - 1));
        if (needed == 0) break;
        count = std::min(count, needed);
      }
      own_[high] -= count, others_[low] -= count, j += count, m -= count * gain;
    }
    return m > room.members || m + j > room.both ? kNever : m + need_ * j;
  }

  Cells& cells_;
  Layout layout_;
  int need_ = 0;  // how many candidates must join
  // As `reduce_columns` leaves them.
  int column_cap_ = 0, levels_ = 0, least_links_ = 0;
  Count required_missed_ = 0;
  std::vector<int> by_cost_, by_level_;  // how many free columns there are of each
  std::vector<int> own_, others_;  // by level: a row's chosen links, and the columns that it lacks
  std::vector<Count> costs_, sorted_;
  std::vector<std::tuple<Count, int, int>> keys_;
};

}  // namespace blocks
