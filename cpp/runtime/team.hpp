// Lets idle threads take pieces of the loops of another thread, the *owner*. If none helps, the
// owner runs every piece itself.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <functional>
#include <thread>
#include <utility>

namespace qc {

class Team {
 public:
  // Calls body(first, last) on each piece of [0, length), and returns when all are done. Pieces
  // are begun in rising order, and do not depend on how many threads help.
  template <class Body>
  void share(int length, int piece, Body body) {
    const int count = (length + piece - 1) / piece;
    if (count <= 1) return body(0, length);
    const auto numbered = [&](int left) {
      const int first = (count - left) * piece;
      body(first, std::min(first + piece, length));
    };
    job_ = std::cref(numbered);
    unfinished_.store(count, std::memory_order_relaxed);
    unclaimed_.store(count, std::memory_order_release);
    if (call_for_help && !is_active() && !is_active_.exchange(true)) call_for_help();
    while (unfinished_.load(std::memory_order_acquire) > 0) {
      if (!work()) std::this_thread::yield();
    }
    if (failed_.exchange(false)) std::rethrow_exception(std::exchange(error_, nullptr));
  }

  // Works for the owner until `should_leave()`. Loops mostly follow one another too closely to
  // sleep between, so a helper waits a moment for the next. If none comes, the team is no longer
  // active, and the owner calls for help again when it has a loop.
  template <class Predicate>
  void help(Predicate should_leave) {
    using Clock = std::chrono::steady_clock;
    constexpr std::chrono::microseconds kPatience{200};
    for (auto since = Clock::now(); !should_leave();) {
      if (work()) {
        since = Clock::now();
      } else if (Clock::now() - since > kPatience) {
        return is_active_.store(false);
      } else {
        std::this_thread::yield();
      }
    }
  }

  bool is_active() const { return is_active_.load(std::memory_order_relaxed); }

  std::function<void()> call_for_help;
  int places = 0;  // how many more helpers may join

 private:
  // Runs one piece, if any is unclaimed.
  bool work() {
    int left = unclaimed_.load(std::memory_order_relaxed);
    do {
      if (left == 0) return false;
    } while (!unclaimed_.compare_exchange_weak(left, left - 1, std::memory_order_acquire));
    try {
      job_(left);
    } catch (...) {
      if (!failed_.exchange(true)) error_ = std::current_exception();
    }
    unfinished_.fetch_sub(1, std::memory_order_release);
    return true;
  }

  std::function<void(int)> job_;  // it cannot change while a piece is unfinished
  std::atomic<int> unclaimed_{0}, unfinished_{0};
  std::atomic<bool> is_active_{false}, failed_{false};
  std::exception_ptr error_;
};

}  // namespace qc
