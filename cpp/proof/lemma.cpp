#include "proof/lemma.hpp"

#include <algorithm>
#include <cmath>

#include "proof/hint.hpp"
#include "semidefinite/rounding.hpp"

namespace qc::proof {

using semidefinite::Fate;
using semidefinite::Fates;

// One slice of a lemma.
class Lemma::Turn {
 public:
  Turn(Lemma& lemma, Prover& prover, const StopFlag& stop, Team& team)
      : work{semidefinite::kernels_for(lemma.instructions_), stop, team},
        lemma_(lemma),
        prover_(prover),
        budget_(lemma.rung_.budget) {}

  void begin(const Vertices& vertices) {
    steps_.put(kLemma);
    steps_.put(std::ssize(vertices));
    for (Vertex last = -1; const Vertex v : vertices) steps_.put(v - std::exchange(last, v));
    const Node whole{{lemma_.graph_, {}, vertices, lemma_.rung_.size}, {}, {}};
    open(whole, Fates(vertices.size()), false);
  }

  // Improves the node's relaxation for one round. Writes a hint if that refutes the node or fixes
  // enough candidates, or else branches if the bound has stalled.
  void improve(Node node) {
    const semidefinite::Subproblem& problem = node.problem;
    if (problem.needed == 1) return branch(node, 0);  // propagation has left only solutions
    auto& relaxation = node.relaxation ? *node.relaxation : node.relaxation.emplace(problem);
    relaxation.improve(problem, kStepsPerRound, work);
    const auto rounded = semidefinite::round_shares(problem, relaxation.share, kSwaps, work);
    if (rounded.missing <= budget_) {
      report.best = problem.chosen;
      for (const int i : rounded.taken) report.best.push_back(problem.candidates[i]);
      report.missing = rounded.missing;
      return;
    }
    const auto bounds = semidefinite::bounds_from(problem, relaxation, budget_, work);
    const bool stalled = note_progress(node, bounds.overall);
    const double least_fixed = stalled ? kLeastFixedWhenStalled : kLeastFixed;
    if (bounds.overall > budget_ || fixed(bounds.fates(budget_)) >= least_fixed) {
      const std::optional<Hint> hint = hint_for(node, bounds.overall);
      if (hint && (hint->refutes || fixed(hint->fates) >= least_fixed / 2)) {
        report.steps += hint->steps;
        if (!hint->refutes) open(node, hint->fates, true);
        return;
      }
    }
    if (!stalled) return lemma_.open_.push_back(std::move(node));
    const auto distance = [](float share) { return std::abs(share - kBranchingShare); };
    branch(node,
           std::ranges::min_element(relaxation.share, {}, distance) - relaxation.share.begin());
  }

  Report report;
  semidefinite::Work work;

 private:
  static constexpr int kStepsPerRound = 12, kSwaps = 20;
  // A hint costs about two rounds to write, and as much to check. It must fix this share of a node.
  static constexpr double kLeastFixed = 0.25, kLeastFixedWhenStalled = 0.12;
  static constexpr float kBranchingShare = 0.9f;  // the sets without such a vertex are soon refuted
  static constexpr std::size_t kWaitingBytes = 64 << 20;  // of warm starts that waiting nodes keep

  static double fixed(const Fates& fates) {
    return 1 - static_cast<double>(std::ranges::count(fates, Fate::open)) / fates.size();
  }

  // Returns whether the bound, at its pace, is too far from the budget to be worth waiting for.
  bool note_progress(Node& node, double bound) const {
    constexpr int kSpan = 2, kMostRounds = 100, kLeastAge = 60, kRoundsAhead = 6;
    std::vector<double>& history = node.history;
    history.push_back(bound + node.relaxation->shift_cost() / 2);
    const int rounds = static_cast<int>(history.size());
    if (rounds <= kSpan) return false;
    const double now = history.back(), then = history[rounds - 1 - kSpan];
    const double best = std::max(then, history[rounds - 2]);
    if (best - now > (budget_ + 1 - best) / 2 + 2) node.relaxation->calm();  // it overshot
    if (rounds >= kMostRounds) return true;
    return node.relaxation->age >= kLeastAge &&
           !((now - then) / kSpan * kRoundsAhead > std::max(0.1, budget_ - now));
  }

  // The bound can afford to lose its excess over the budget, or a little of its shortfall. That
  // leeway is spent on a wider shift, with which Q is likelier to factorise, and on coarser
  // rounding.
  std::optional<Hint> hint_for(Node& node, double bound) {
    constexpr int kAttempts = 3;
    const double leeway =
        std::max(0.01, bound > budget_ ? bound - budget_ : (budget_ - bound) / 12);
    node.relaxation->widen_shift(leeway / 2);
    for (int attempt = 0; attempt < kAttempts && !work.stop.raised(); ++attempt) {
      auto hint =
          make_hint(node.problem, *node.relaxation, budget_, leeway, lemma_.instructions_, work);
      if (hint) return hint;
      node.relaxation->distrust_shift(work);
    }
    return std::nullopt;
  }

  void branch(Node& node, int pivot) {
    Fates with(node.problem.count()), without = with;
    node.problem.drop_dominated(pivot, without);
    Vertices replaced;
    for (const int i : having(without, Fate::dropped)) {
      replaced.push_back(node.problem.candidates[i]);
    }
    steps_.put_branch(node.problem.candidates[pivot], replaced);
    with[pivot] = Fate::taken;
    without[pivot] = Fate::dropped;
    node.history.clear();
    open(node, without, lemma_.bytes() < kWaitingBytes);
    open(node, with, true);
  }

  // Pushes the child of `parent` whose candidates are taken and dropped as `fates` says, unless
  // propagation refutes it. A `warm` child starts from its parent's multipliers.
  void open(const Node& parent, Fates fates, bool warm) {
    const Vertices& all = parent.problem.candidates;
    Vertices members = parent.problem.chosen, candidates;
    for (const int i : having(fates, Fate::taken)) members.push_back(all[i]);
    for (const int i : having(fates, Fate::open)) candidates.push_back(all[i]);
    work.nanoseconds += 3.0 * all.size() * all.size();
    if (!prover_.propagate(lemma_.rung_, members, candidates)) return;
    std::ranges::sort(members);
    for (int i = 0; i < std::ssize(all); ++i) {
      if (std::ranges::binary_search(candidates, all[i])) continue;
      fates[i] = std::ranges::binary_search(members, all[i]) ? Fate::taken : Fate::dropped;
    }
    Node node{{parent.problem, fates}, {}, parent.history};
    if (node.problem.needed == 0) {
      report.best = members;
      report.missing = node.problem.missing;
      return;
    }
    if (warm && parent.relaxation) {
      node.relaxation.emplace(*parent.relaxation, fates, node.problem.needed);
    }
    lemma_.open_.push_back(std::move(node));
  }

  Lemma& lemma_;
  Prover& prover_;
  const Count budget_;
  Steps steps_{report.steps};
};

std::size_t Lemma::bytes() const {
  std::size_t total = 0;
  for (const Node& each : open_) total += each.relaxation ? each.relaxation->bytes() : 0;
  return total;
}

Report Lemma::advance(Prover& prover, Count effort, const StopFlag& stop, Team& team) {
  Turn turn(*this, prover, stop, team);
  if (!vertices_.empty()) turn.begin(std::exchange(vertices_, {}));
  while (!open_.empty() && turn.report.best.empty() && turn.work.nanoseconds < 1e3 * effort &&
         !stop.raised()) {
    Node node = std::move(open_.back());
    open_.pop_back();
    turn.improve(std::move(node));
  }
  turn.report.effort = 1 + static_cast<Count>(turn.work.nanoseconds / 1e3);
  return std::move(turn.report);
}

}  // namespace qc::proof
