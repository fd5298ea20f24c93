// The open tasks of one search.
#pragma once

#include <map>
#include <set>

#include "runtime/pool.hpp"
#include "search/call.hpp"

namespace qc {

// Outside its tasks, pending or running, no set is within the rung's budget. That stays true as the
// budget falls.
struct Frontier {
  struct Running {
    Task task;  // a copy, without what only speeds it up or certifies it
    Count allowed;
    std::shared_ptr<StopFlag> stop{};  // these two are null if it runs on a cluster
    std::shared_ptr<std::atomic<bool>> is_wanted{};
  };

  std::vector<Task> pending;
  std::map<Count, Running> running;  // by ticket
  Count effort = 0;  // with what running slices are allowed, so that a share is not given twice
  Count bytes = 0;   // that its relaxations have reserved

  bool is_empty() const { return pending.empty() && running.empty(); }

  template <class Kind, class Visit>
  void each(Visit visit) const {
    for (const Task& task : pending) {
      if (const auto* own = std::get_if<Kind>(&task)) visit(*own);
    }
    for (const auto& [ticket, slice] : running) {
      if (const auto* own = std::get_if<Kind>(&slice.task)) visit(*own);
    }
  }

  // Branchings are kept in rising order of reach, and the last task is taken first. So roots are
  // searched from the outside in, and a tree depth-first.
  void add(Task task) {
    auto place = pending.end();
    if (const auto* own = std::get_if<Branching>(&task)) {
      place = std::ranges::upper_bound(pending, own->reach(), {}, [](const Task& each) {
        return std::get<Branching>(each).reach();
      });
    }
    pending.insert(place, std::move(task));
  }

  void call_off() const {
    for (const auto& [ticket, slice] : running) {
      if (slice.stop) slice.stop->raise();
    }
  }
};

// The memory that the relaxations of one pool may hold at once. Their matrices are most of a
// search's. One that does not fit waits. One alone always fits, and one that has begun always gets
// one thread, at the cost of its oldest warm starts.
class MemoryBudget {
 public:
  explicit MemoryBudget(Count bytes) : limit_(bytes) {}

  // Whether a frontier of relaxations may have one more slice.
  bool admits(Frontier& frontier) const;
  // Brings the frontier's reservation up to date, once it has begun.
  void reserve(Frontier& frontier);
  void release(Frontier& frontier);
  // Frees all that paused relaxations hold. They will start cold. No slice may be running.
  void free_warm_starts();

  int running = 0;  // slices of relaxations

 private:
  const Count limit_;
  std::atomic<Count> reserved_{0};
  std::mutex mutex_;  // guards the holders, as a search may be freed without the pool's lock
  std::set<Frontier*> holders_;
};

}  // namespace qc
