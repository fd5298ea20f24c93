// A walk of the whole tree on several threads, in rounds. Between rounds no thread runs.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <vector>

#include "common/stop.hpp"
#include "enumeration/greedy.hpp"
#include "enumeration/listing.hpp"
#include "enumeration/set_pool.hpp"
#include "enumeration/walker.hpp"
#include "graph/ranking.hpp"
#include "runtime/pool.hpp"

namespace qc {

class ReverseSearch {
 public:
  // If `stop`, which must outlive it, is raised meanwhile, the search is left unable to advance.
  // `room` is for the pool of sets that lets `grow_sets` help the walk.
  ReverseSearch(const Csr& graph, int threads, Count room, const StopFlag& stop);

  // A walk begins at the single vertices. Before its first round, or once it is finished, it may
  // begin at the sets of a rung instead, or at the single vertices again.
  void begin_at(Rung rung, const Params& params);
  void begin_at_roots() { next_root_ = 0; }

  // Gives up the walk of a rung's subtrees for that of these sets of the given graph's vertices.
  // That is possible while the pool has all the sets that were given.
  void begin_again(std::vector<Subtree> sets);
  bool may_begin_again() const { return !given_.full(); }

  // Walks on for `seconds`, or until a thread holds `enough` members, and returns the sets found,
  // each sorted. Until the walk is finished, the goal may change only to be harder to reach.
  // Until the pool is full, a thread that spends `patience` in vain ends the round too.
  SetList advance(Goal goal, double seconds, std::size_t enough, Count patience,
                  const StopFlag& stop);

  // Whether the last round ran out of patience.
  bool stalled() const { return stalled_; }

  // Spends `effort` on maximal sets for the last round's goal, out of the walk's order. No set is
  // given twice: these all go into the pool, which until it is full has the walk's too.
  SetList grow_sets(Count effort);

  bool finished() const;
  Vertex degeneracy() const { return cores_.empty() ? 0 : cores_.front(); }
  Count visits() const;

 private:
  using Clock = std::chrono::steady_clock;

  void give(const SetPool::Set& set, SetList& sets);
  void work(Walker& walker, std::size_t enough, Count patience, const StopFlag& stop);
  bool find_work(Walker& walker, const StopFlag& stop);
  void list_sets(Walker& walker, Branching task, const StopFlag& stop);
  void share_work(Walker& walker);
  void end_round();

  Ranking ranking_;
  InnerMatrix graph_;
  Vertex roots_;  // one for each vertex
  std::vector<Vertex> cores_;
  Goal goal_;
  std::vector<Walker> walkers_;
  SetPool given_;
  Greedy greedy_;
  Listing listing_;
  Pool pool_;

  Clock::time_point deadline_;
  std::atomic<bool> round_over_ = false, stalled_ = false;
  std::atomic<Count> next_root_ = 0;
  std::atomic<int> waiting_ = 0;  // threads with nothing to do
  std::mutex mutex_;              // guards `spare_`, `tasks_`, and changes to `waiting_`
  std::condition_variable wake_;
  std::vector<Subtree> spare_;
  std::vector<Branching> tasks_;  // of the listing
};

}  // namespace qc
