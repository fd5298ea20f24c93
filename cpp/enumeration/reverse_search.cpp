#include "enumeration/reverse_search.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace qc {
namespace {

constexpr Count kEffortBetweenPolls = 1 << 14;
constexpr Count kEntriesAnEffort = 400;  // a walker's effort, to one unit of the exact search's

}  // namespace

ReverseSearch::ReverseSearch(const Csr& graph, int threads, Count room, const StopFlag& stop)
    : ranking_(rank(graph, 0, stop)),
      graph_({ranking_.offsets, ranking_.targets}),
      roots_(graph.size()),
      cores_(ranking_.inner_degrees),
      given_(room),
      greedy_(graph_, goal_, given_),
      listing_(graph_, ranking_.inner_degrees, threads),
      pool_(threads, 0, stop) {
  // A core number is the largest degree that peeling has met so far.
  std::inclusive_scan(cores_.rbegin(), cores_.rend(), cores_.rbegin(), std::ranges::max);
  if (std::ssize(cores_) < roots_) return;
  walkers_.reserve(threads);
  for (int i = 0; i < threads; ++i) walkers_.emplace_back(graph_, cores_, goal_);
}

void ReverseSearch::begin_at(Rung rung, const Params& params) {
  next_root_ = roots_;
  const Vertex min_degree = rung.size - 1 - rung.cap();
  const auto reach = std::ranges::count_if(cores_, [&](Vertex core) { return core >= min_degree; });
  if (reach > 0 && rung.cap() >= 0)
    tasks_.push_back(listing_.begin(std::move(rung), static_cast<Vertex>(reach), params));
}

void ReverseSearch::begin_again(std::vector<Subtree> sets) {
  for (Walker& walker : walkers_) walker.abandon();
  tasks_.clear();
  std::vector<Vertex> ranks(graph_.size());
  for (Vertex v = 0; v < graph_.size(); ++v) ranks[ranking_.original[v]] = v;
  spare_ = std::move(sets);
  for (Subtree& set : spare_) {
    for (Vertex& v : set) v = ranks[v];
    listing_.put_newest_last(set);
  }
}

SetList ReverseSearch::advance(Goal goal, double seconds, std::size_t enough, Count patience,
                               const StopFlag& stop) {
  if (walkers_.empty()) return {};
  goal_ = std::move(goal);
  deadline_ = Clock::now() + duration_cast<Clock::duration>(std::chrono::duration<double>(seconds));
  round_over_ = stalled_ = false;
  if (given_.full()) patience = std::numeric_limits<Count>::max();
  pool_.for_each(walkers_.size(),
                 [&](std::size_t i) { work(walkers_[i], enough, patience, stop); });

  SetList sets;
  SetPool::Set set;
  for (Walker& walker : walkers_) {
    auto member = walker.found.members.begin();
    for (const Vertex size : walker.found.sizes) {
      set.assign(member, member + size);
      member += size;
      std::ranges::sort(set);
      give(set, sets);
    }
    walker.found = {};
  }
  return sets;
}

SetList ReverseSearch::grow_sets(Count effort) {
  SetList sets;
  for (const Count end = greedy_.effort + effort;
       greedy_.effort < end && !greedy_.idle() && !given_.full();) {
    if (const auto set = greedy_.step()) give(*set, sets);
  }
  for (Walker& walker : walkers_) walker.dry_since = walker.effort;
  return sets;
}

void ReverseSearch::give(const SetPool::Set& set, SetList& sets) {
  if (!given_.admit(set)) return;
  for (const Vertex v : set) sets.members.push_back(ranking_.original[v]);
  std::sort(sets.members.end() - std::ssize(set), sets.members.end());
  sets.sizes.push_back(static_cast<Vertex>(set.size()));
}

bool ReverseSearch::finished() const {
  return next_root_ >= roots_ && spare_.empty() && tasks_.empty() &&
         std::ranges::all_of(walkers_, &Walker::idle);
}

Count ReverseSearch::visits() const {
  Count total = 0;
  for (const Walker& walker : walkers_) total += walker.visits;
  return total;
}

void ReverseSearch::work(Walker& walker, std::size_t enough, Count patience, const StopFlag& stop) {
  do {
    const Count next_poll = walker.effort + kEffortBetweenPolls;
    while (walker.effort < next_poll && walker.found.members.size() < enough) {
      // Tested at each step, so that on one thread the turns do not depend on the clock.
      if (walker.effort - walker.dry_since >= patience) {
        stalled_ = true;
        return end_round();
      }
      walker.effort += 16;
      if (!walker.idle()) {
        walker.step();
      } else if (!find_work(walker, stop)) {
        return;
      }
    }
    if (waiting_ > 0) share_work(walker);
  } while (!round_over_ && walker.found.members.size() < enough && !stop.raised() &&
           Clock::now() < deadline_);
  end_round();
}

// Begins a root, densest first, or a spare branch, or lists more sets to be those. Failing all
// that, it waits. False if the round ends first.
bool ReverseSearch::find_work(Walker& walker, const StopFlag& stop) {
  Subtree branch;
  if (const Count root = next_root_++; root < roots_) {
    branch = {static_cast<Vertex>(root)};
  } else {
    std::unique_lock lock(mutex_);
    const auto has_work = [&] { return !spare_.empty() || !tasks_.empty(); };
    if (++waiting_ >= pool_.threads() && !has_work()) {
      round_over_ = true;
      wake_.notify_all();
    }
    wake_.wait_until(lock, deadline_, [&] { return round_over_ || has_work(); });
    --waiting_;
    if (!has_work()) return false;
    if (spare_.empty()) {
      Branching task = std::move(tasks_.back());
      tasks_.pop_back();
      lock.unlock();
      list_sets(walker, std::move(task), stop);
      return true;
    }
    branch = std::move(spare_.back());
    spare_.pop_back();
  }
  walker.begin(branch);
  return true;
}

void ReverseSearch::list_sets(Walker& walker, Branching task, const StopFlag& stop) {
  const int thread = static_cast<int>(&walker - walkers_.data());
  std::vector<Subtree> sets;
  walker.effort += kEntriesAnEffort * listing_.advance(thread, task, stop, sets);
  const std::lock_guard lock(mutex_);
  std::move(sets.rbegin(), sets.rend(), std::back_inserter(spare_));
  if (waiting_ > 0 && task.can_split()) tasks_.push_back(task.split());
  if (!task.is_empty()) tasks_.push_back(std::move(task));
  wake_.notify_all();
}

void ReverseSearch::share_work(Walker& walker) {
  const std::lock_guard lock(mutex_);
  while (std::ssize(spare_) < waiting_) {
    auto branch = walker.give_away();
    if (!branch) break;
    spare_.push_back(std::move(*branch));
    wake_.notify_one();
  }
}

void ReverseSearch::end_round() {
  const std::lock_guard lock(mutex_);
  round_over_ = true;
  wake_.notify_all();
}

}  // namespace qc
