// Which task of a rung runs next, and what follows from its report.
#include "engine/rung_search.hpp"

#include <cmath>
#include <numeric>
#include <stdexcept>

#include "proof/steps.hpp"

namespace qc {
namespace {

// A copy without warm start, lemma or steps.
Task bare(const Task& task) {
  if (const auto* own = std::get_if<Branching>(&task))
    return Branching{own->branches, own->first, own->step, own->count, own->patience};
  const Relaxing& own = std::get<Relaxing>(task);
  return Relaxing{own.chosen, own.candidates, own.bound};
}

}  // namespace

RungSearch::RungSearch(const SearchPool& pool, std::shared_ptr<Workspace> workspace, Rung rung,
                       Vertex reach, std::shared_ptr<Portfolio> portfolio)
    : mutex_(pool.mutex),
      memory_(pool.memory),
      totals_(pool.totals),
      workspace_(std::move(workspace)),
      params_(workspace_->params),
      threads_(pool.threads()),
      number_(workspace_->new_search()),
      everything_(workspace_->everything(rung, reach)),
      portfolio_(std::move(portfolio)),
      rung_(std::move(rung)),
      budget_(rung_.budget) {
  if (workspace_->certifies) {
    rung_.first = true;
    is_blocked_ = rung_.size > proof::kMostVertices;
  }
  if (!everything_.is_empty()) sweep_.add(everything_);
  form_subproblems();
}

RungSearch::~RungSearch() {
  for (Subproblem& each : subproblems_) memory_->release(each.relaxation);
}

bool RungSearch::is_done() const {
  if (has_answer() || rung_.cap() < 0) return true;
  return !is_abandoned_ && !is_blocked_ && sweep_.is_empty() &&
         std::ranges::all_of(subproblems_, &Subproblem::is_closed);
}

Count RungSearch::effort() const {
  Count total = sweep_.effort;
  for (const Subproblem& each : subproblems_)
    total += each.branching.effort + each.relaxation.effort;
  return total;
}

RungSearch::State RungSearch::state() const {
  const std::scoped_lock lock(*mutex_);
  const bool done = is_done();
  Count bound = !has_answer() && (done || (!is_over() && sweep_.is_empty())) ? rung_.budget + 1 : 0;
  for (const Subproblem& each : subproblems_) {
    if (done || each.is_closed) continue;
    if (each.relaxation.is_empty()) bound = 0;
    each.relaxation.each<Relaxing>(
        [&](const Relaxing& task) { bound = std::min(bound, task.bound); });
  }
  return {done, is_blocked_, bound, effort(), rung_.budget, best_, missing_};
}

std::vector<RungSearch::Steps> RungSearch::take_steps() {
  const std::scoped_lock lock(*mutex_);
  return std::exchange(steps_, {});
}

void RungSearch::offer(const std::vector<Vertex>& vertices, Count missing) {
  const std::scoped_lock lock(*mutex_);
  keep(vertices, missing);
}

// The set and the budget change together, so no search is seen to be done without its set. Where
// any set is enough, the budget stays as it was asked, and the search just ends.
void RungSearch::keep(const std::vector<Vertex>& vertices, Count missing) {
  if (vertices.empty() || missing > rung_.budget || has_answer()) return;
  best_ = vertices, missing_ = missing;
  if (!rung_.first) budget_ = rung_.budget = missing - 1;
  if (is_done()) drop_all();
}

void RungSearch::tighten(const Rung& rung, std::shared_ptr<Portfolio> portfolio) {
  const std::scoped_lock lock(*mutex_);
  std::swap(portfolio_, portfolio);  // the old one is freed after the lock
  // Finding nothing must mean that there is nothing within the budget that was first asked for.
  if (rung_.first && rung.budget != rung_.budget)
    throw std::logic_error("the budget of a search for any one set must not change");
  budget_ = rung_.budget = std::min(rung_.budget, rung.budget);
  rung_.below = rung.below, rung_.lower_bounds = rung.lower_bounds;
  if (is_done()) drop_all();
}

void RungSearch::abandon() {
  const std::scoped_lock lock(*mutex_);
  is_abandoned_ = !is_done();
  drop_all();
}

void RungSearch::drop(Frontier& frontier) {
  frontier.call_off();
  frontier.pending.clear();
  memory_->release(frontier);
}

void RungSearch::drop_all() {
  drop(sweep_);
  for (Subproblem& each : subproblems_) drop(each.branching), drop(each.relaxation);
}

// Calls visit(place) on the frontiers that may have a slice, the most urgent first, until it
// returns true. Subproblems wait for the sweep, since they grow with it.
bool RungSearch::first_due(const Visit& visit) {
  if (is_over()) return false;
  if (!sweep_.is_empty())  // the slices that are running may be all that it should have
    return (sweep_.running.empty() || sweep_.effort < sweep_limit_) &&
           visit(Place{&sweep_, nullptr});
  return std::ranges::any_of(subproblems_,
                             [&](Subproblem& each) { return first_due(each, visit); });
}

// A thread that the solver whose turn it is cannot use goes to the other, unless that one is the
// less likely to win and is well past its share.
bool RungSearch::first_due(Subproblem& own, const Visit& visit) {
  if (own.is_closed || (own.is_relaxed && own.relaxation.is_empty())) return false;
  const Place branching{&own.branching, &own}, relaxation{&own.relaxation, &own};
  if (own.vertices.empty() || !rung_.has_tight_budget()) return visit(branching);
  const double branched = own.branching.effort + own.sunk, relaxed = own.relaxation.effort;
  const double price =
      params_.relaxation_patience * relaxation_price(params_, std::ssize(own.vertices));
  const double odds = portfolio_->odds();
  if (!portfolio_->relaxation_is_due(branched, relaxed, price)) {
    const bool may_relax = odds > 1 || relaxed <= params_.spare_shares * odds * branched;
    return visit(branching) || (own.is_relaxed && may_relax && visit(relaxation));
  }
  if (!std::exchange(own.is_relaxed, true)) {
    Relaxing whole{rung_.required, own.vertices};
    std::erase_if(whole.candidates,
                  [&](Vertex v) { return std::ranges::count(rung_.required, v) > 0; });
    own.relaxation.add(std::move(whole));
  }
  // If no relaxation is running, this one waits for memory that a paused one holds.
  const bool may_branch = odds < 1 || odds * branched <= params_.spare_shares * relaxed ||
                          (memory_->running == 0 && own.relaxation.running.empty());
  return visit(relaxation) || (may_branch && visit(branching));
}

bool RungSearch::take(Slice& slice) {
  return first_due([&](Place place) {
    Frontier& frontier = *place.frontier;
    if (frontier.pending.empty()) return false;
    const auto* const relaxing = std::get_if<Relaxing>(&frontier.pending.back());
    if (relaxing && !memory_->admits(frontier)) return false;
    if (relaxing)
      slice.helpers = std::ssize(relaxing->candidates) / params_.candidates_a_thread - 1;

    // A young search gets short slices, so that what it shows is soon acted on.
    const Count wanted =
        std::min({slice.allowed, frontier.effort / (params_.slices_a_thread * threads_),
                  params_.longest_slice});
    slice.allowed = std::max(wanted, params_.shortest_slice);
    share_out_roots(frontier);
    auto [ticket, task] = hand_out(frontier, frontier.pending.size() - 1, threads_, slice.allowed);
    struct Turn {
      Task task;
      Sharing sharing;
      Call call;
      std::vector<std::vector<Vertex>> listed{};
    };
    const auto publish = [this](const std::vector<Vertex>& set, Count missing) {
      offer(set, missing);
    };
    const std::shared_ptr<Turn> turn(new Turn{std::move(task),
                                              {budget_, publish, params_.least_shared},
                                              {rung_, Meter(slice.allowed, *slice.stop), number_}});
    turn->call.sharing = &turn->sharing;
    if (listed_) turn->call.listed = &turn->listed;
    frontier.running[ticket].stop = slice.stop;
    frontier.running[ticket].is_wanted = {turn, &turn->sharing.is_wanted};
    const bool is_relaxing = relaxing;
    if (is_relaxing) memory_->reserve(frontier), ++memory_->running;

    slice.run = [this, turn, &slice] {
      workspace_->run(std::move(turn->task), slice.allowed, turn->call, *slice.team);
    };
    slice.settle = [this, turn, &slice, place, number = ticket, is_relaxing] {
      memory_->running -= is_relaxing;
      slice.spent = turn->call.report.effort;
      for (auto& set : turn->listed) std::ranges::sort(set), listed_->insert(std::move(set));
      return settle(place, number, std::move(turn->call.report));
    };
    return true;
  });
}

// Threads take the roots in short runs, so that together they still go from the outside in. The
// inner roots are the hardest, and a relaxation often makes them needless.
void RungSearch::share_out_roots(Frontier& frontier) const {
  auto* const task = std::get_if<Branching>(&frontier.pending.back());
  if (!task || threads_ == 1 || frontier.effort < params_.least_shared) return;
  const Count run = 1 + task->first / (params_.slices_a_thread * threads_);
  if (task->count > run) frontier.add(task->keep_outermost(run));
}

// A task is cut in two only if no other is left for another thread, and only once the search has
// shown that it is not trivial.
std::pair<Count, Task> RungSearch::hand_out(Frontier& frontier, std::size_t index, int threads,
                                            Count effort) {
  Task task = std::move(frontier.pending[index]);
  frontier.pending.erase(frontier.pending.begin() + index);
  const Count takers = std::ssize(frontier.running) + 1;
  auto* const branching = std::get_if<Branching>(&task);
  if (branching && branching->can_split() && frontier.pending.empty() && takers < threads &&
      frontier.effort >= takers * params_.least_shared) {
    frontier.add(branching->split());
  }
  frontier.running[++tickets_] = {bare(task), effort};
  frontier.effort += effort;
  return {tickets_, std::move(task)};
}

bool RungSearch::ask_to_share() {
  return first_due([&](Place place) {
    bool asked = false;
    for (const auto& [ticket, slice] : place.frontier->running) {
      const auto* const task = std::get_if<Branching>(&slice.task);
      if (!task || !slice.is_wanted || (workspace_->certifies && task->count == 0)) continue;
      asked = *slice.is_wanted = true;
    }
    return asked;
  });
}

bool RungSearch::settle(Place at, Count ticket, Report report) {
  Frontier& frontier = *at.frontier;
  frontier.effort += report.effort - frontier.running.at(ticket).allowed;
  totals_->effort += report.effort, totals_->nodes += report.nodes;
  keep(report.best, report.missing);
  if (report.too_large) is_blocked_ = true, drop_all();
  const bool matters = !is_over() && !(at.subproblem && at.subproblem->is_closed);
  frontier.running.erase(ticket);
  if (!matters) return report.too_large || !report.best.empty();

  const bool is_relaxation = at.subproblem && at.frontier == &at.subproblem->relaxation;
  if (!report.steps.empty())
    steps_.emplace_back(is_relaxation ? at.subproblem->stream : 0, std::move(report.steps));
  for (Task& task : report.rest) frontier.add(std::move(task));
  for (HardRoot& root : report.hard_roots)
    place(std::move(root), params_.root_patience), ++hard_roots_;
  if (is_relaxation && frontier.bytes > 0) memory_->reserve(frontier);
  at.subproblem ? close(*at.subproblem) : form_subproblems();
  return !report.best.empty() || is_done();
}

void RungSearch::close(Subproblem& own) {
  const bool relaxation_won = own.is_relaxed && own.relaxation.is_empty();
  if (!relaxation_won && !own.branching.is_empty()) return;
  if (relaxation_won && workspace_->certifies) {
    // Each node that branching has left open gets the step that cites the lemma.
    if (!own.branching.running.empty()) return own.branching.call_off();
    steps_.emplace_back(own.stream, "");
    own.branching.each<Branching>([&](const Branching& task) {
      if (!task.branches.empty())
        steps_.emplace_back(0, task.steps + std::string(task.branches.size(), proof::kByLemma));
    });
  }
  own.is_closed = true;
  if (own.is_relaxed)
    portfolio_->record(own.branching.effort + own.sunk, own.relaxation.effort, relaxation_won);
  drop(own.branching), drop(own.relaxation);
}

// The sweep ends once it has cost a share of one relaxation of all that it has left. If the graph
// is hard all over, it goes on but sets no more roots aside.
void RungSearch::form_subproblems() {
  Vertex reach = 0;
  sweep_.each<Branching>([&](const Branching& task) { reach = std::max(reach, task.reach()); });
  Count spent = sweep_.effort;
  for (const auto& [ticket, slice] : sweep_.running) spent -= slice.allowed;
  const double limit =
      params_.sweep_share * params_.relaxation_patience * relaxation_price(params_, reach);
  const bool ends = spent >= limit;
  sweep_limit_ = std::isnan(limit) ? std::numeric_limits<double>::infinity() : limit;
  if (!ends && std::ssize(subproblems_) < params_.most_subproblems &&
      hard_roots_ < params_.most_hard_roots)
    return;
  for (Task& task : sweep_.pending) std::get<Branching>(task).patience = 0;
  if (!ends) return;
  const Count tasks = std::ssize(sweep_.pending) + std::ssize(sweep_.running);
  for (Task& task : std::exchange(sweep_.pending, {}))
    place({std::move(std::get<Branching>(task)), {}}, spent / tasks);
  for (const auto& [ticket, slice] : sweep_.running) {
    if (slice.is_wanted) *slice.is_wanted = true;  // its roots follow when it comes back
  }
}

// Puts a root in the subproblem where it adds least to the price of a relaxation, unless that is
// more than the price of one of its own. The roots that no relaxation can hold stay together.
void RungSearch::place(HardRoot root, Count sunk) {
  const Count count = root.vertices.empty() ? root.task.reach() : std::ssize(root.vertices);
  double least = relaxation_price(params_, count);
  if (std::isinf(least)) {
    root.vertices.clear();
  } else if (root.vertices.empty()) {
    root.vertices.resize(count);
    std::iota(root.vertices.begin(), root.vertices.end(), 0);
  }
  Subproblem* home = nullptr;
  std::vector<Vertex> merged, all = root.vertices;
  for (Subproblem& each : subproblems_) {
    if (each.is_relaxed || each.is_closed || each.vertices.empty() != root.vertices.empty())
      continue;
    merged.clear();
    std::ranges::set_union(each.vertices, root.vertices, std::back_inserter(merged));
    const double added = relaxation_price(params_, std::ssize(merged)) -
                         relaxation_price(params_, std::ssize(each.vertices));
    if (added > least || (home && added == least)) continue;
    home = &each, least = added;
    std::swap(all, merged);
    if (added == 0) break;
  }
  if (!home) {
    home = &subproblems_.emplace_back();
    home->stream = std::ssize(subproblems_);
  }
  home->vertices = std::move(all);
  home->sunk += sunk;
  root.task.patience = 0;
  home->branching.add(std::move(root.task));
}

}  // namespace qc
