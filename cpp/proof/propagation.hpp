// The propagation of docs/inside/certificates.md, on the kernel's nodes. Compiled for each
// instruction set.
//
// A rule that applies still applies once the node has shrunk, so the rules end in one state
// whatever their order. Later steps rely on the checker reaching that same state, so no rule here
// may be weaker or stronger than the checker's.

class Propagation {
 public:
  // False if the node is refuted.
  bool run(Node& node, Count budget, int cap, Meter& meter) {
    for (Verdict verdict = Verdict::changed;;) {
      const Count left = budget - node.missing;
      if (verdict == Verdict::dead || left < 0) return false;
      meter.add(60 + node.matrix->size());
      if ((verdict = apply_cap(node, cap, left, decisions_)) != Verdict::unchanged) continue;
      forget_decided(node, cap, meter);
      if ((verdict = apply_costs(node, left)) == Verdict::unchanged) return true;
    }
  }

  // The least that the new members add to the missing edges, in the last node that was not refuted.
  Count bound() const { return (shares_[kNear] + shares_[kFar] + 1) / 2; }

 private:
  // One group's costs, in half-edges. `sum` is that of the `need` cheapest, `last` is the dearest
  // of those, and `next` is the cheapest of the others.
  struct Cheapest {
    std::vector<std::int16_t> costs;
    Count sum = 0;
    int last = 0, next = 0;
  };

  Verdict apply_costs(Node& node, Count left) {
    shares_ = {};
    for (const int cover : {0, 1}) {
      for (const Side side : kSides) {
        if (node.groups[side].need == 0) continue;
        measure(node, side, cover, bounds_[side][cover]);
        shares_[side] = std::max(shares_[side], bounds_[side][cover].sum);
        if (shares_[kNear] + shares_[kFar] > 2 * left) return Verdict::dead;
      }
    }
    decisions_.clear(node.words());
    for (const Side side : kSides) {
      if (node.groups[side].need == 0) continue;
      const Blocks blocks = node.groups[side].blocks;
      for (const Cheapest& bound : bounds_[side]) {
        const Count slack = 2 * left - shares_[other(side)] - bound.sum;
        const Lanes dear = all(static_cast<int>(std::min<Count>(bound.last + slack, kHighest)));
        const Lanes cheap = all(static_cast<int>(std::max<Count>(bound.next - slack, 0)));
        const auto goes = [&](int b) { return load(bound.costs.data(), b) > dear; };
        const auto stays = [&](int b) { return load(bound.costs.data(), b) < cheap; };
        for (int w = blocks.first_word(); w < blocks.end_word(); ++w) {
          decisions_.doomed()[w] |= word_where(blocks, w, goes) & node.candidates(side)[w];
          if (slack < bound.next) decisions_.forced()[w] |= word_where(blocks, w, stays);
        }
      }
    }
    return decisions_.apply(node);
  }

  static void measure(Node& node, Side side, int cover, Cheapest& out) {
    Group& group = node.groups[side];
    if (std::ssize(out.costs) < 64 * node.words()) out.costs.resize(64 * node.words());
    std::int16_t* const costs = out.costs.data();
    const auto [begin, end] = group.blocks;
    const Lanes pays_across = all(side == kFar ? -1 : 0), need = all(group.need);
    WideLanes off{};
    for (int b = begin; b < end; ++b) {
      const Lanes present = spread(node.candidates(side), b), inside = load(node.misses(side), b);
      const Lanes outside =
          2 * (load(node.member_misses(), b) + (pays_across & node.least_misses(kNear, b)));
      if (cover) off += widen(present & min(inside, need));
      const Lanes within = cover ? inside + min(inside, need) : node.least_misses(side, b);
      store(costs, b, present ? outside + within : all(kHighest));
    }

    // Finds the `need`-th least cost, the *price*. The last call's price is mostly right or one
    // off, so the search gallops from there, and then bisects.
    int &price = group.last_price[cover], up_to = 0;
    for (int low = 0, high = kHighest - 1, step = 1;; step *= 2) {
      Lanes under{}, not_over{};
      for (int b = begin; b < end; ++b) {
        under -= load(costs, b) < all(price);
        not_over -= load(costs, b) <= all(price);
      }
      const int both = total(widen(under) + (widen(not_over) << 16));
      if ((both & 0xffff) >= group.need) {
        high = price - 1;
        price = std::max(price - step, (low + high) / 2);
      } else if ((up_to = both >> 16) < group.need) {
        low = price + 1;
        price = std::min(price + step, (low + high) / 2);
      } else {
        break;
      }
    }
    Lanes dearer = all(kHighest);
    for (int b = begin; b < end; ++b) {
      const Lanes cost = load(costs, b);
      off += widen(max(all(price) - cost, Lanes{}));
      dearer = min(dearer, cost > all(price) ? cost : all(kHighest));
    }
    out.sum = Count{price} * group.need - total(off);
    out.last = price;
    out.next = up_to > group.need ? price : least(dearer);
  }

  // Moves the node to a smaller matrix, once enough candidates are decided. A member that can no
  // longer pass the cap decides nothing, so it is left out too.
  void forget_decided(Node& node, int cap, Meter& meter) {
    const int worthwhile = (node.matrix->size() + 15) / 16 * 2 / 3 * 16;
    if (node.need() == 0 || node.groups[kNear].count + node.groups[kFar].count > worthwhile) return;
    const auto may_pass = [&](int b) {
      Lanes most = load(node.member_misses(), b);
      for (const Side side : kSides) {
        most += min(load(node.misses(side), b), all(node.groups[side].need));
      }
      return most > all(cap);
    };
    kept_.resize(node.words());
    for (int w = 0; w < node.words(); ++w) {
      kept_[w] = node.candidates(kNear)[w] | node.candidates(kFar)[w] |
                 (node.capped()[w] & word_where(node.matrix->blocks(), w, may_pass));
    }
    const int count = count_both(kept_.data(), kept_.data(), node.words());
    if (count > worthwhile) return;
    meter.add(count * (4 + node.words()));
    node.shrink(kept_.data(), spare_);
  }

  std::array<std::array<Cheapest, 2>, 2> bounds_;
  std::array<Count, 2> shares_{};
  Decisions decisions_;
  std::vector<Word> kept_;
  Node spare_;
};
