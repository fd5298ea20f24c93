#include "runtime/pool.hpp"

#include <sys/mman.h>

#include <system_error>

namespace qc {
namespace {

// The driver wakes at least this often, to check its time limit.
constexpr std::chrono::milliseconds kLongestWait{100};

// Under a limit on address space, the threads' stacks must not use up the room that their work
// needs.
bool has_room_for_a_thread() {
  constexpr std::size_t kBytes = 128 << 20;  // a stack, a heap of its own, and as much to spare
  void* const block = mmap(nullptr, kBytes, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0);
  return block != MAP_FAILED && munmap(block, kBytes) == 0;
}

// A job of numbered pieces. Each slice takes pieces until none is left.
struct Loop final : Job {
  Loop(std::size_t pieces, const std::function<void(std::size_t)>& work)
      : count(pieces), body(work) {}

  bool take(Slice& slice) override {
    slice.run = [this, &slice] {
      for (std::size_t piece; !slice.stop->raised() && (piece = next++) < count;) body(piece);
    };
    slice.settle = [] { return false; };
    slice.allowed = 0;
    return next < count;
  }

  const std::size_t count;
  const std::function<void(std::size_t)>& body;
  std::atomic<std::size_t> next{0};
};

}  // namespace

Pool::~Pool() {
  {
    const Lock lock(*mutex);
    is_closing_ = true;
    for (const Running& each : running_) each.slice->stop->raise();
  }
  worker_signal_.notify_all();
  for (std::thread& worker : workers_) worker.join();
}

bool Pool::run(std::vector<Lane> lanes, Count tick) {
  Lock lock(*mutex);
  lanes = replace_lanes(std::move(lanes));  // the old lanes, freed after the lock is released
  until_tick_ = tick;
  const Count changes = ++changes_;
  const auto is_due = [&] { return has_news_ || until_tick_ <= 0 || error_; };
  if (!is_alone()) recruit();
  while (is_alone() && !is_due() && run_slice(lock)) {
  }
  if (!is_alone()) {
    if (changes_ != changes) recruit();
    driver_signal_.wait_for(lock, kLongestWait, [&] { return is_due() || awake_ == 0; });
  }
  has_news_ = false;
  if (error_) std::rethrow_exception(std::exchange(error_, nullptr));
  return changes_ != changes || awake_ > 0;
}

void Pool::rest() {
  std::vector<Lane> old;
  Lock lock(*mutex);
  for (const Running& each : running_) each.slice->stop->raise();
  old = std::exchange(lanes_, {});
  ++changes_;
  driver_signal_.wait(lock, [&] { return awake_ == 0; });
  old.push_back({std::exchange(retired_, {}), 0});
  since_rest_ = 0;
  if (error_) std::rethrow_exception(std::exchange(error_, nullptr));
}

void Pool::for_each(std::size_t count, const std::function<void(std::size_t)>& body) {
  rest();
  if (count > 1) since_rest_ = solo_effort_;  // wake threads at once: the pieces may be long
  const auto loop = std::make_shared<Loop>(count, body);
  try {
    while (run({{{loop}, kUnlimited}}, kUnlimited)) {
    }
  } catch (...) {
    rest();  // or `body` would be called after it is gone
    throw;
  }
  rest();
}

// Returns the old jobs, for the caller to free once it has released the lock.
std::vector<Lane> Pool::replace_lanes(std::vector<Lane> lanes) {
  std::swap(lanes, lanes_);
  ++lanes_version_;
  lanes.push_back({std::exchange(retired_, {}), 0});
  for (const Lane& lane : lanes) {
    for (const auto& job : lane.jobs) {
      const bool is_running = std::ranges::count(running_, job.get(), &Running::job) > 0;
      if (is_running && std::ranges::count(retired_, job) == 0) retired_.push_back(job);
    }
  }
  return lanes;
}

Job* Pool::take(Slice& slice) {
  if (stop_.raised() || is_closing_ || error_) return nullptr;
  for (Lane& lane : lanes_) {
    if (lane.allowance <= 0) continue;
    for (const auto& job : lane.jobs) {
      slice.allowed = lane.allowance;
      if (!job->take(slice)) continue;
      lane.allowance -= slice.allowed;
      return job.get();
    }
  }
  return nullptr;
}

// A slice that throws is never settled, so its job is never done.
bool Pool::run_slice(Lock& lock) {
  Slice slice(stop_);
  try {
    Job* const job = take(slice);
    if (!job) return false;
    running_.push_back({&slice, job});
    if (!is_alone()) {
      slice.team->places = slice.helpers;
      if (slice.helpers > 0)
        slice.team->call_for_help = [this] {
          Lock held(*mutex);
          recruit();
        };
      recruit();  // there may be more to take
    }
    const Count lanes_before = lanes_version_;
    lock.unlock();
    slice.run();
    lock.lock();
    has_news_ |= slice.settle();
    if (lanes_version_ == lanes_before) refund(job, slice.allowed - slice.spent);
  } catch (...) {
    if (!lock) lock.lock();
    error_ = std::current_exception();
  }
  std::erase_if(running_, [&](const Running& each) { return each.slice == &slice; });
  since_rest_ += slice.spent, until_tick_ -= slice.spent;
  ++changes_;
  if (has_news_ || until_tick_ <= 0 || error_) driver_signal_.notify_one();
  return true;
}

void Pool::refund(const Job* job, Count effort) {
  for (Lane& lane : lanes_) {
    if (std::ranges::any_of(lane.jobs, [&](const auto& each) { return each.get() == job; }))
      return void(lane.allowance += effort);
  }
}

// Shares the loops of a running slice that has room for a helper. False if there is none.
bool Pool::help(Lock& lock) {
  const auto host = std::ranges::find_if(running_, [](const Running& each) {
    return each.slice->team->places > 0 && each.slice->team->is_active();
  });
  if (host == running_.end()) return false;
  const std::shared_ptr<Team> team = host->slice->team;
  if (--team->places > 0) recruit();
  const Count changes = changes_;
  lock.unlock();
  team->help([&] { return changes_.load(std::memory_order_relaxed) != changes; });
  lock.lock();
  ++team->places;
  return true;
}

void Pool::ask_to_share() {
  for (const Lane& lane : lanes_) {
    for (const auto& job : lane.jobs) {
      if (lane.allowance > 0 && job->ask_to_share()) return;
    }
  }
}

// Wakes one more worker, starting it if need be. If that worker finds work, it wakes the next.
void Pool::recruit() {
  if (is_calling_ || is_closing_ || awake_ >= threads_) return;
  if (awake_ == std::ssize(workers_) && !start_worker()) {
    threads_ = std::max(1, awake_);
    return;
  }
  is_calling_ = true, ++awake_;
  worker_signal_.notify_one();
}

bool Pool::start_worker() {
  if (!has_room_for_a_thread()) return false;
  try {
    workers_.emplace_back([this] { work(); });
  } catch (const std::system_error&) {
    return false;
  }
  return true;
}

void Pool::work() {
  Lock lock(*mutex);
  for (;;) {
    worker_signal_.wait(lock, [&] { return is_calling_ || is_closing_; });
    if (!std::exchange(is_calling_, false)) return;
    while (!is_alone() && (run_slice(lock) || help(lock))) {
    }
    ask_to_share();
    if (--awake_ == 0) driver_signal_.notify_one();
  }
}

}  // namespace qc
