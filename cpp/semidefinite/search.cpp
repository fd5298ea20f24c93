#include "semidefinite/search.hpp"

#include <algorithm>
#include <cmath>

#include "semidefinite/bound.hpp"
#include "semidefinite/constraints.hpp"
#include "semidefinite/rounding.hpp"

namespace qc::semidefinite {
namespace {

constexpr size_t kMatrixBytes = 40 << 20;  // for the node in hand and those that wait
constexpr int kStepsPerRound = 12;         // the bounds that end a round cost about four
constexpr int kMostRounds = 100;
constexpr int kAgeForCuts = 24;          // steps: an earlier point violates the wrong triangles
constexpr int kAgeToStall = 60;          // steps: an earlier bound still moves by fits and starts
constexpr double kRoundsOfPatience = 4;  // about what a branch costs
constexpr double kShareWorthFixing = 0.12;  // of the candidates, to pay for Cholesky's method
constexpr double kLeftByReuse = 0.7;  // of the candidates; with more, a dual is worth renewing
constexpr int kAgeToLag = 36;         // steps: until then the rank grows, and so any basis trails
constexpr double kLagOfGap = 0.4, kLagAMember = 0.05;  // a shift that costs over both is large
constexpr int kSwaps = 20;                             // to improve a rounded set

struct Node : WarmStart {
  Subproblem problem;
  Count bound;  // proven

  bool is_leaf() const { return problem.needed <= 1 || problem.needed >= problem.count(); }
};

// A node on the stack. Its costs are read from the graph again, so that they take no room here.
struct Waiting : WarmStart {
  Branch branch;
  Count bound;
};

class Search {
 public:
  Search(const Csr& graph, const Question& question, const StopFlag& stop, Team& team,
         RelaxationCache& cache, InstructionSet instructions)
      : graph_(graph),
        question_(question),
        constraints_{graph, question.weights, question.member_cap, question.connected},
        cache_(cache),
        budget_(question.budget),
        work_{kernels_for(instructions), stop, team} {}

  Answer run(WarmStart start) {
    open_.push_back({std::move(start), question_.branch, 0});
    do {
      Waiting next = std::move(open_.back());
      open_.pop_back();
      if (next.bound <= budget_) solve(resume(std::move(next)));
    } while (!open_.empty() && !work_.stop.raised() && !is_spent());

    for (Waiting& node : open_) {
      if (node.bound > budget_) continue;
      answer_.unfinished.push_back(std::move(node.branch));
      answer_.bounds.push_back(node.bound);
      answer_.starts.push_back(std::move(node));
    }
    answer_.effort = 1 + static_cast<Count>(work_.nanoseconds / 1e3);
    return std::move(answer_);
  }

 private:
  bool is_spent() const { return work_.nanoseconds >= 1e3 * question_.effort; }
  void refresh_budget() {
    if (const auto* shared = question_.shared_budget) budget_ = std::min(budget_, shared->load());
  }
  double allowance(const Node& node) const { return node.problem.allowance(budget_); }

  Node resume(Waiting node) {
    Subproblem problem(graph_, std::move(node.branch.first), std::move(node.branch.second),
                       question_.size, question_.weights);
    const Count bound = std::max(node.bound, problem.missing);
    work_.nanoseconds += 1.5 * problem.count() * problem.count();
    return {std::move(node), std::move(problem), bound};
  }

  void suspend(Node node) {
    Branch branch{std::move(node.problem.chosen), std::move(node.problem.candidates)};
    const Count bound = node.bound;
    open_.push_back({std::move(node), std::move(branch), bound});
  }

  // Refutes the node, or leaves on the stack what remains of it.
  void solve(Node node) {
    for (bool has_worked = false; refresh_budget(), node.bound <= budget_;) {
      if (work_.stop.raised() || (has_worked && is_spent())) {
        return suspend(std::move(node));
      }
      if (node.is_leaf()) return solve_leaf(node.problem);
      Fates fates(node.problem.count());
      const Count cap = std::min(budget_ - question_.below, question_.member_cap.value_or(budget_));
      node.problem.peel(cap, fates);
      if (!constraints_.propagate(node.problem, fates, work_)) return;
      if (std::ranges::count(fates, Fate::open) < node.problem.count()) {
        shrink(node, fates);
        continue;
      }

      has_worked = true;
      if (!node.relaxation && start(node)) continue;
      Bounds bounds = improve(node);
      const bool stalled = has_stalled(node);
      if (!prove(node, bounds, stalled)) {
        if (!stalled) continue;
        bounds = Bounds(node.problem.count());
      }
      node.bound = std::max(node.bound, node.problem.rounded_up(bounds.overall));
      if (node.bound > budget_) return retire(node);
      fates = bounds.fates(allowance(node));
      if (stalled && !pays(node, bounds)) {
        branch(node, bounds, fates);
        return retire(node);
      }
      shrink(node, fates);
    }
  }

  // Gives a node its relaxation. Any certified dual bounds sets of any size, so that of an earlier
  // rung may refute the node or decide most of it, with no step made. Returns whether it has.
  bool start(Node& node) {
    const Subproblem& problem = node.problem;
    node.relaxation = cache_.start_for(problem, work_);
    if (node.relaxation && node.relaxation->is_certified) {
      const Bounds bounds = bounds_from(problem, *node.relaxation, allowance(node), work_);
      node.bound = std::max(node.bound, problem.rounded_up(bounds.overall));
      if (node.bound > budget_) return true;
      const Fates fates = bounds.fates(allowance(node));
      if (std::ranges::count(fates, Fate::open) < kLeftByReuse * problem.count()) {
        shrink(node, fates);
        return true;
      }
    }
    cache_.make_room();
    if (!node.relaxation) node.relaxation.emplace(problem);
    node.is_root = true;
    return false;
  }

  // One round on the relaxation. The bounds that it returns are not yet proven.
  Bounds improve(Node& node) {
    const Subproblem& problem = node.problem;
    Relaxation& relaxation = *node.relaxation;
    if (question_.cuts && relaxation.age >= kAgeForCuts)
      separate(relaxation.triangles, relaxation.factor, relaxation.share, work_);
    relaxation.improve(problem, kStepsPerRound, work_);
    if (question_.rounding) offer(problem, round_shares(problem, relaxation.share, kSwaps, work_));
    Bounds bounds = bounds_from(problem, relaxation, allowance(node), work_);
    // A shift that stays large shows that the basis trails the iterate, which then swings for ever.
    const double gap = allowance(node) - bounds.overall, shift = relaxation.shift_cost();
    relaxation.lags |= relaxation.age > kAgeToLag && gap > 0 && shift > kLagOfGap * gap &&
                       shift > kLagAMember * problem.needed;
    node.history.push_back(bounds.overall + 0.5 * shift);
    if (const size_t rounds = node.history.size(); rounds > 2) {
      const double before = std::max(node.history[rounds - 2], node.history[rounds - 3]);
      if (before - node.history.back() > 0.5 * (allowance(node) + 1 - before) + 2)
        relaxation.calm();
    }
    return bounds;
  }

  // Whether the bound, at its present pace, is too far from the budget to be worth waiting for.
  bool has_stalled(const Node& node) const {
    const std::vector<double>& history = node.history;
    const int rounds = static_cast<int>(history.size()), span = 2;
    if (rounds >= kMostRounds) return true;
    if (rounds <= span || node.relaxation->age < kAgeToStall) return false;
    const double pace = (history.back() - history[rounds - 1 - span]) / span;
    const double gap = allowance(node) - history.back();
    return !(pace * kRoundsOfPatience > gap);
  }

  // Whether the bounds refute the node, or fix enough of it to be worth a proof.
  bool pays(const Node& node, const Bounds& bounds) const {
    const Fates fates = bounds.fates(allowance(node));
    return bounds.overall > allowance(node) ||
           std::ranges::count(fates, Fate::open) < (1 - kShareWorthFixing) * fates.size();
  }

  // Bounds count only once the dual is certified. Each failure weakens them, until they pass or,
  // unless they are wanted `anyhow`, no longer pay.
  bool prove(Node& node, Bounds& bounds, bool anyhow) {
    Relaxation& relaxation = *node.relaxation;
    for (int attempt = 0; attempt < 6 && (anyhow || pays(node, bounds)); ++attempt) {
      // A failure costs more than a slightly weaker bound, and what passes the budget is free.
      const double surplus = bounds.overall - allowance(node);
      const float spare = surplus > 0
                              ? 0.7 * surplus
                              : 0.04 * std::min(-surplus, 0.1 * std::abs(bounds.overall) + 5);
      if (spare > relaxation.caution && attempt == 0) {
        const double before = bounds.overall;
        relaxation.widen_shift(spare);
        bounds = bounds_from(node.problem, relaxation, allowance(node), work_);
        // Its cost is estimated from the shares, and is higher where other sets are nearly as good.
        if (surplus > 0 && bounds.overall <= allowance(node)) {
          relaxation.widen_shift(spare * (spare / (before - bounds.overall) - 1));
          bounds = bounds_from(node.problem, relaxation, allowance(node), work_);
        }
      }
      relaxation.is_certified = certify(relaxation, work_);
      if (relaxation.is_certified || work_.stop.raised()) break;
      relaxation.distrust_shift(work_);
      bounds = bounds_from(node.problem, relaxation, allowance(node), work_);
    }
    return relaxation.is_certified;
  }

  void branch(const Node& node, const Bounds& bounds, Fates fates) {
    const std::vector<float>& share = node.relaxation->share;
    // A candidate that is in doubt, and on which many others depend.
    const int pivot = std::ranges::max(having(fates, Fate::open), {}, [&](int i) {
      return share[i] * (1 - share[i]) * (1 + graph_.degree(node.problem.candidates[i]));
    });
    Fates without = fates;
    without[pivot] = Fate::dropped;
    // The branch that takes the pivot has a set as good as any that holds one of these instead.
    Fates dominated(fates.size());
    if (!question_.listed) node.problem.drop_dominated(pivot, dominated);
    for (int v : having(dominated, Fate::dropped)) {
      if (constraints_.survive_swap(node.problem, pivot, v)) without[v] = Fate::dropped;
    }
    fates[pivot] = Fate::taken;

    const bool has_room = node.bytes_waiting + 3 * node.bytes() <= kMatrixBytes;
    suspend(child(node, without, bounds.if_dropped[pivot], has_room));
    const size_t bytes = open_.back().bytes();
    suspend(child(node, fates, bounds.if_taken[pivot], true));
    open_.back().bytes_waiting += bytes;
  }

  void shrink(Node& node, const Fates& fates) {
    if (std::ranges::count(fates, Fate::open) == node.problem.count()) return;
    Node rest = child(node, fates, 0, true);
    rest.history = std::move(node.history);
    retire(node);
    node = std::move(rest);
  }

  // A root's relaxation is of most use to other rungs while it still has all its candidates.
  void retire(Node& node) {
    if (node.is_root) cache_.store(node.problem, std::move(*node.relaxation));
  }

  Node child(const Node& parent, const Fates& fates, double bound, bool warm) {
    Node node{{std::nullopt, {}, parent.bytes_waiting},
              Subproblem(parent.problem, fates),
              std::max(parent.problem.rounded_up(bound), parent.bound)};
    if (warm && parent.relaxation && !node.is_leaf() && node.bound <= budget_) {
      node.relaxation.emplace(*parent.relaxation, fates, node.problem.needed);
    }
    work_.nanoseconds += 2.5 * node.problem.count() * node.problem.count();
    return node;
  }

  // None, one or all of the candidates are needed.
  void solve_leaf(const Subproblem& problem) {
    if (problem.needed == 1) {
      for (int i = 0; i < problem.count(); ++i) {
        offer(problem, {{i}, problem.missing + problem.misses_chosen[i]});
      }
    } else if (problem.needed == 0 || problem.needed == problem.count()) {
      offer(problem, round_shares(problem, std::vector<float>(problem.count()), 0, work_));
    }
  }

  void offer(const Subproblem& problem, const Completion& completion) {
    if (completion.missing > budget_) return;
    std::vector<Vertex> set = problem.chosen;
    for (int i : completion.taken) set.push_back(problem.candidates[i]);
    if (!constraints_.admit(set, work_)) return;
    if (question_.listed) return question_.listed->push_back(std::move(set));
    answer_.best = std::move(set);
    answer_.missing = completion.missing;
    budget_ = completion.missing - 1;
  }

  const Csr& graph_;
  const Question& question_;
  const Constraints constraints_;
  RelaxationCache& cache_;
  Count budget_;
  Work work_;
  std::vector<Waiting> open_;
  Answer answer_;
};

}  // namespace

Answer search(const Csr& graph, const Question& question, WarmStart start, const StopFlag& stop,
              Team& team, RelaxationCache& cache, InstructionSet instructions) {
  Search search(graph, question, stop, team, cache, instructions);
  return search.run(std::move(start));
}

}  // namespace qc::semidefinite
