// One rung: a sweep of branch and bound over its roots, and the subproblems that it leaves.
#pragma once

#include <deque>
#include <optional>
#include <set>

#include "engine/frontier.hpp"
#include "engine/portfolio.hpp"
#include "engine/workspace.hpp"

namespace qc {

// A pool, with what the searches on it share.
struct SearchPool : Pool {
  struct Totals {
    std::atomic<Count> effort{0}, nodes{0};
  };

  SearchPool(int threads, Count solo_effort, const Params& params, const StopFlag& stop)
      : Pool(threads, solo_effort, stop),
        memory(std::make_shared<MemoryBudget>(
            std::max(params.least_bytes, threads * params.bytes_a_thread))) {}

  const std::shared_ptr<MemoryBudget> memory;
  const std::shared_ptr<Totals> totals = std::make_shared<Totals>();  // but for the heuristics
};

// Some of what is left of a rung, as a checkpoint holds it. Hard roots have the vertices that their
// sets lie `among`, or an empty list if those are too many. Any `relaxations` are what is left of a
// search of all those vertices, and may replace the tasks.
struct Part {
  std::vector<Branching> tasks;
  std::optional<std::vector<Vertex>> among{};
  std::vector<Relaxing> relaxations{};
  std::pair<Count, Count> efforts{};  // that the tasks and the relaxations have had
};

// The sweep takes the roots from the outside in, and sets aside each that resists. Those that share
// most of their vertices form a subproblem. So do all the roots that are left, once they are few.
//
// All its public methods take the pool's lock, but for those of a `Job`.
class RungSearch final : public Job {
 public:
  struct State {
    bool done;     // whether no set is within the budget, or one was all that was wanted
    bool blocked;  // whether a certificate cannot hold it, so that it will never be done
    Count
        lower_bound;  // no set of the rung misses less, if what it assumes of the rung below holds
    Count effort, budget;
    std::vector<Vertex> best;  // the best set that it has found, if any
    Count missing;
  };

  // Steps of a certificate, for one of the search's streams. Stream 0 is the rung's own. Each other
  // is a lemma, which counts only if it is finished: an empty string then says to append it.
  using Steps = std::pair<int, std::string>;

  RungSearch(const SearchPool& pool, std::shared_ptr<Workspace> workspace, Rung rung, Vertex reach,
             std::shared_ptr<Portfolio> portfolio);
  ~RungSearch() override;

  bool take(Slice& slice) override;
  bool ask_to_share() override;

  State state() const;
  std::vector<Steps> take_steps();
  // Keeps one of the rung's sets if it is within the budget, and looks only for better ones.
  void offer(const std::vector<Vertex>& vertices, Count missing);
  // Goes on with a rung that asks no more, and assumes no less, for a plan with this portfolio.
  void tighten(const Rung& rung, std::shared_ptr<Portfolio> portfolio);
  // Before its first slice: makes it keep its budget, and gather every set. Both solvers may meet
  // the same one, so they are all held. Read them only while no slice runs.
  void list_all() { listed_.emplace(); }
  const std::set<std::vector<Vertex>>& listed() const { return listed_.value(); }
  // Gives up the search, and frees what its tasks hold.
  void abandon();

  // All that is left, as plain data. With `shelve`, warm starts wait in the workspace.
  std::vector<Part> remaining(bool shelve);
  // Searches only what another search of the rung has left, which has had `effort` in all.
  void resume(std::vector<Part> parts, Count effort, int home);

  // A task and its ticket, for a worker of a cluster. A relaxation whose warm start is on
  // one of the `others` waits for that worker, unless it is one of several.
  std::optional<std::pair<Count, Task>> lend(const std::vector<int>& others, int threads,
                                             Count effort);
  // Settles a task that was lent. With no report it was lost, and is pending again.
  void take_back(Count ticket, std::optional<Report> report, int home);

 private:
  // Branch and bound searches its roots one by one. A relaxation of all their vertices covers them
  // in one search, at a price that hardly depends on how hard they are. Either one settles it.
  struct Subproblem {
    std::vector<Vertex> vertices;  // in rising order; none if they are too many for a relaxation
    Frontier branching, relaxation;
    Count sunk = 0;  // effort that went into the roots before they came here
    bool is_relaxed = false, is_closed = false;
    int stream = 0;
  };
  // A frontier, and its subproblem unless it is the sweep.
  struct Place {
    Frontier* frontier;
    Subproblem* subproblem;
  };

  bool has_answer() const { return rung_.first && !best_.empty(); }
  bool is_done() const;
  bool is_over() const { return is_abandoned_ || is_blocked_ || is_done(); }
  Count effort() const;
  void keep(const std::vector<Vertex>& vertices, Count missing);
  using Visit = std::function<bool(Place)>;
  bool first_due(const Visit& visit);
  bool first_due(Subproblem& subproblem, const Visit& visit);
  void share_out_roots(Frontier& frontier) const;
  std::pair<Count, Task> hand_out(Frontier& frontier, std::size_t index, int threads, Count effort);
  bool settle(Place place, Count ticket, Report report);
  void form_subproblems();
  void place(HardRoot root, Count sunk);
  void close(Subproblem& subproblem);
  void drop(Frontier& frontier);
  void drop_all();

  const std::shared_ptr<std::mutex> mutex_;
  const std::shared_ptr<MemoryBudget> memory_;
  const std::shared_ptr<SearchPool::Totals> totals_;
  const std::shared_ptr<Workspace> workspace_;
  const Params& params_;
  const int threads_;
  const Count number_;  // among the searches of the workspace
  const Branching everything_;

  std::shared_ptr<Portfolio> portfolio_;
  Rung rung_;
  std::atomic<Count> budget_;  // the rung's, for the slices that are running
  std::vector<Vertex> best_;
  Count missing_ = 0;
  std::optional<std::set<std::vector<Vertex>>> listed_;
  Frontier sweep_;
  double sweep_limit_ = 0;  // the effort at which it ends, given the roots that it has left
  std::deque<Subproblem> subproblems_;
  std::map<Count, Place> loans_;
  std::vector<Steps> steps_;
  Count tickets_ = 0, hard_roots_ = 0;
  bool is_abandoned_ = false, is_blocked_ = false;
};

}  // namespace qc
