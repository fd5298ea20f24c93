// One slice of a search, as a kernel sees it.
#pragma once

#include <atomic>
#include <functional>

#include "search/rung.hpp"
#include "search/task.hpp"

namespace qc {

// How a slice hears from the other threads of its search, and tells them of a set.
struct Sharing {
  const std::atomic<Count>& budget;
  std::function<void(const std::vector<Vertex>&, Count missing)> offer;
  Count least_effort;                  // that a slice makes before it gives way to an idle thread
  std::atomic<bool> is_wanted{false};  // whether an idle thread waits for a part of the task
};

// Each set that is found, on any thread, lowers the budget, and the cap with it.
struct Call {
  Rung rung;
  Meter meter;
  Count search = 0;  // a number that the slices of one search share, whose rung only gets tighter
  Sharing* sharing = nullptr;
  // If it is set, every set of the rung is added to it, and the budget stays as it is.
  std::vector<std::vector<Vertex>>* listed = nullptr;
  Techniques techniques{};
  Report report{};
  std::vector<Branch> unfinished{};     // the branches that were handed back, the deepest first
  std::vector<Vertex> open_vertices{};  // theirs, with repeats, while a root is on trial
  std::string steps{};                  // of a certificate, for the root in hand
  bool is_on_trial = false;             // whether the root in hand may be set aside as hard
  bool advanced = false;                // whether some branch is finished

  void refresh_budget() {
    if (sharing)
      rung.budget = std::min(rung.budget, sharing->budget.load(std::memory_order_relaxed));
  }

  bool is_spent() const {
    return meter.spent() || (sharing && sharing->is_wanted.load(std::memory_order_relaxed) &&
                             !is_on_trial && meter.effort() >= sharing->least_effort);
  }

  // A call that handed back all that it was given would be repeated for ever.
  bool should_hand_back() const { return meter.stopped() || (advanced && is_spent()); }

  // Rises whenever a part of the tree is left that may hold a set within the budget as it then is.
  std::size_t unrefuted() const { return listed ? listed->size() + unfinished.size() : 0; }

  void found(std::vector<Vertex> vertices, Count missing) {
    if (listed) {
      meter.add(500 + std::ssize(vertices) * std::ssize(vertices));
      return listed->push_back(std::move(vertices));
    }
    if (sharing) sharing->offer(vertices, missing);
    report.best = std::move(vertices);
    report.missing = missing;
    rung.budget = rung.first ? -1 : missing - 1;
  }
};

}  // namespace qc
