#include "paper/branch_and_bound.hpp"

#include <algorithm>
#include <utility>

#include "paper/subgraph.hpp"

namespace qc::paper {
namespace {

// The search moves to a subgraph of only the candidates, once the current subgraph has over
// kShrinkFactor times as many vertices, and over kSmallSubgraph.
constexpr int kShrinkFactor = 3, kSmallSubgraph = 192;

// The cheapest way to take some items: all that cost under `level`, and `at_level` of those that
// cost exactly `level`.
struct Cheapest {
  Count total = 0;
  int level = 0, at_level = 0;
};

// `tally` counts the items of each cost. There are at least `wanted` of them.
Cheapest cheapest(std::span<const int> tally, int wanted) {
  Cheapest taken{.at_level = wanted};
  for (; tally[taken.level] < taken.at_level; ++taken.level) {
    taken.at_level -= tally[taken.level];
    taken.total += taken.at_level;
  }
  return taken;
}

// A subgraph, and the search in it. The candidates of the node at hand are the first `count_` of
// `candidates_`. A removed one is swapped behind them, so restoring the count brings it back.
class Instance {
 public:
  // The candidates are numbered by rank, which is their place in the degeneracy order.
  Instance(DefectCall& call, std::vector<Candidate> candidates)
      : call_(call),
        candidates_(std::move(candidates)),
        count_(static_cast<int>(candidates_.size())),
        graph_(call.graph, renumber(candidates_), call.place) {}

  // Each pass of the loop is a node. It recurses to include a vertex, and the next pass excludes
  // it. `chain` counts the branchings that led here with no other change to the candidates.
  void search(int chain = 0) {
    if (std::ssize(call_.members) >= call_.size_wanted()) call_.best = call_.members;
    const int count = count_;
    while (!call_.is_over()) {
      if (!reduce()) {
        ++call_.leaves;
        break;
      }
      if (graph_.size() > std::max(kShrinkFactor * count_, kSmallSubgraph)) {
        Instance(call_, ranked_candidates()).search();
        break;
      }
      if (Candidate* const forced = high_degree_vertex()) {
        search_with(remove(*forced), 0);
        break;
      }
      chain = count_ == count ? chain + 1 : 1;
      call_.longest_chain = std::max(call_.longest_chain, chain);
      search_with(remove(branching_vertex()), chain);
    }
    count_ = count;
  }

 private:
  // Numbers the candidates from 0 in the order of rank, and returns their ranks.
  static std::vector<Vertex> renumber(std::vector<Candidate>& candidates) {
    std::ranges::sort(candidates, {}, &Candidate::vertex);
    std::vector<Vertex> ranks;
    for (Candidate& each : candidates) {
      ranks.push_back(std::exchange(each.vertex, static_cast<Vertex>(ranks.size())));
    }
    return ranks;
  }

  std::vector<Candidate> ranked_candidates() {
    std::vector<Candidate> ordered;
    for (const auto [v, cost] : candidates()) ordered.push_back({graph_.rank(v), cost});
    return ordered;
  }

  std::span<Candidate> candidates() { return std::span(candidates_).first(count_); }
  int members_wanted() const {
    return call_.size_wanted() - static_cast<int>(call_.members.size());
  }
  Count budget() const { return call_.k - call_.missing; }

  Candidate remove(Candidate& candidate) {
    std::swap(candidate, candidates_[--count_]);
    return candidates_[count_];
  }

  void remove_if(auto is_hopeless) {
    for (int i = count_ - 1; i >= 0; --i) {
      if (is_hopeless(candidates_[i])) remove(candidates_[i]);
    }
  }

  void collect(Bits& set, auto belongs) {
    std::ranges::fill(set, 0);
    for (const auto [v, cost] : candidates()) set[v >> 6] |= Word{belongs(cost)} << (v & 63);
  }

  void search_with(Candidate joining, int chain) {
    call_.members.push_back(graph_.rank(joining.vertex));
    call_.missing += joining.cost;
    charge_non_neighbours(joining.vertex, +1);
    search(chain);
    charge_non_neighbours(joining.vertex, -1);
    call_.missing -= joining.cost;
    call_.members.pop_back();
  }

  void charge_non_neighbours(Vertex member, int charge) {
    std::ranges::fill(set_, ~Word{0});
    graph_.erase_neighbours(member, set_);
    for (auto& [v, cost] : candidates()) cost += charge * has(set_.data(), v);
  }

  // BR: a candidate that misses a member, if there is one. The choice is otherwise free, and this
  // takes the dearest, and of those the outermost.
  Candidate& branching_vertex() {
    const auto key = [](Candidate each) { return std::pair(each.cost, each.vertex); };
    return *std::ranges::max_element(candidates(), {}, key);
  }

  // RR2: a candidate that misses at most one member or candidate is in some largest set. A largest
  // set without it has no room for the one edge that it misses. If the other end is a candidate,
  // the two can swap. If it is a member, RR1 left room among the members for that edge, so some
  // candidate of the set misses an edge, and can swap.
  Candidate* high_degree_vertex() {
    collect(set_, [](int) { return true; });
    for (Candidate& each : candidates()) {
      const int needed = count_ - 2 + each.cost;
      const bool may_be = each.cost <= 1 && graph_.degree(each.vertex) >= needed;
      if (may_be && graph_.neighbours_in(each.vertex, set_) >= needed) return &each;
    }
    return nullptr;
  }

  // Removes candidates that no better set holds. Returns whether a better set may remain.
  bool reduce() {
    remove_if([&](Candidate each) { return each.cost > budget(); });  // RR1
    if (!call_.prunes) return count_ > 0;
    return reduce_by_degree_sequence() && colouring_bound() <= budget();
  }

  // RR3: a better set pays at least the costs of the cheapest candidates. One that holds v also
  // pays for each of those that v is not adjacent to, and v is removed if that is over the budget.
  bool reduce_by_degree_sequence() {
    while (count_ >= members_wanted() && !call_.is_over()) {
      tally_.assign(call_.members.size() + 1, 0);
      for (const Candidate each : candidates()) ++tally_[each.cost];
      const auto [total, level, at_level] = cheapest(tally_, members_wanted());
      Sequence taken{level, members_wanted() - at_level, at_level, budget() - total};
      if (taken.slack < 0) return false;
      collect(below_, [&](int cost) { return cost < taken.level; });
      collect(set_, [&](int cost) { return cost == taken.level; });

      // Only the removal of a cheap candidate tightens the test, so the dear ones are tested last.
      const int count = count_;
      remove_if([&](Candidate each) {
        if (each.cost > taken.level || taken.slack < 0 || fits(each, taken)) return false;
        forget(each, taken);
        return true;
      });
      if (taken.slack < 0) return false;
      if (count_ == count) {
        remove_if([&](Candidate each) { return each.cost > taken.level && !fits(each, taken); });
        return true;
      }
    }
    return false;
  }

  // The cheapest candidates: all of `below_`, and some of `set_`, which cost `level` each.
  struct Sequence {
    int level, below, at_level;
    Count slack;  // what they leave of the budget
  };

  // Whether v can join the cheapest candidates within their slack. Swapping one of those for
  // another does not help: any other costs at least `level` + 1, as a non-neighbour of v in `set_`
  // does.
  bool fits(Candidate v, const Sequence& taken) const {
    const bool is_below = v.cost < taken.level;
    Count extra = std::max(0, v.cost - taken.level);
    if (extra > taken.slack) return false;
    if (taken.below) extra += taken.below - is_below - graph_.neighbours_in(v.vertex, below_);
    if (extra > taken.slack) return false;
    const int others = taken.at_level - !is_below;
    if (extra + others <= taken.slack) return true;
    return extra + others - graph_.neighbours_in(v.vertex, set_) <= taken.slack;
  }

  // Takes a removed candidate out of the cheapest. If it cost under `level`, one that costs `level`
  // takes its place.
  void forget(Candidate v, Sequence& taken) {
    erase(set_.data(), v.vertex);
    if (v.cost == taken.level) return;
    erase(below_.data(), v.vertex);
    --taken.below, ++taken.at_level;
    taken.slack -= taken.level - v.cost;
  }

  // UB1: the least that a better set adds to the missing edges. No two vertices of a colour are
  // adjacent, so the i-th cheapest that a set takes from one also misses the i − 1 before it.
  Count colouring_bound() {
    const int wanted = members_wanted();
    tally_.assign(call_.size_wanted(), 0);
    for (const auto [v, cost] : candidates()) cost_of_[v] = cost;
    collect(below_, [](int) { return true; });
    for (int left = count_; left > 0; left -= static_cast<int>(costs_.size())) {
      take_colour(below_);
      const int useful = std::min(wanted, static_cast<int>(costs_.size()));
      std::ranges::sort(costs_);
      for (int i = 0; i < useful; ++i) ++tally_[costs_[i] + i];
    }
    return cheapest(tally_, wanted).total;
  }

  // Removes a greedy independent set, innermost vertex first, and puts its costs in `costs_`.
  void take_colour(Bits& uncoloured) {
    costs_.clear();
    set_ = uncoloured;
    for (std::size_t word = 0; word < set_.size(); ++word) {
      while (set_[word]) {
        const int v = static_cast<int>(64 * word) + std::countr_zero(set_[word]);
        erase(uncoloured.data(), v);
        erase(set_.data(), v);
        graph_.erase_neighbours(v, set_);
        costs_.push_back(cost_of_[v]);
      }
    }
  }

  DefectCall& call_;
  std::vector<Candidate> candidates_;
  int count_;
  const Subgraph graph_;
  // Working memory, which no rule relies on once it has returned.
  Bits set_ = graph_.empty_set(), below_ = set_;
  std::vector<int> cost_of_ = std::vector<int>(count_), tally_, costs_;
};

}  // namespace

void branch_and_bound(DefectCall& call, std::vector<Candidate> candidates) {
  Instance(call, std::move(candidates)).search();
}

}  // namespace qc::paper
