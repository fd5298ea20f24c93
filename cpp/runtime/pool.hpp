// The threads of one run. The *driver*, the thread that calls `run`, says which jobs matter, and
// the pool decides which thread runs them.
#pragma once

#include <condition_variable>
#include <memory>
#include <mutex>
#include <vector>

#include "common/stop.hpp"
#include "graph/csr.hpp"
#include "runtime/team.hpp"

namespace qc {

// One thread's turn on a job.
struct Slice {
  explicit Slice(const StopFlag& run_stop) : stop(std::make_shared<StopFlag>(&run_stop)) {}

  std::function<void()> run;  // without the pool's lock
  // Called under the lock, to record the slice's outcome in its job. Returns whether that is
  // *news*, for which the driver must wake.
  std::function<bool()> settle;
  const std::shared_ptr<StopFlag> stop;  // raised to call the slice off
  Count allowed = 0;                     // the effort that it may take
  Count spent = 0;                       // the effort that it took
  int helpers = 0;                       // the most threads that can share its loops
  std::shared_ptr<Team> team = std::make_shared<Team>();
};

// Work that can be done a slice at a time. Its state is guarded by the pool's lock.
class Job {
 public:
  virtual ~Job() = default;

  // Fills in a slice, whose `allowed` it may lower. False if it has none to give now.
  virtual bool take(Slice& slice) = 0;
  // Tells the running slices that a thread has nothing to do. False if none has work to spare.
  virtual bool ask_to_share() { return false; }
};

// Jobs, the most urgent first, and the effort that they may still spend between them.
struct Lane {
  std::vector<std::shared_ptr<Job>> jobs;
  Count allowance;
};

// A free thread takes a slice of the first job that has one. Failing that, it shares the loops of a
// running slice, or asks for a task to be split and sleeps. Threads start only when there is work
// for them, and if one cannot start, the others do without it.
//
// With one thread there is only the driver's own, which always takes the same steps. The driver
// also works alone for the first `solo_effort`, as many searches end before a thread could wake.
class Pool {
 public:
  static constexpr Count kUnlimited = Count{1} << 60;

  Pool(int threads, Count solo_effort, const StopFlag& stop)
      : threads_(threads), solo_effort_(solo_effort), stop_(stop) {}
  ~Pool();

  // Works on these lanes, in their order, and returns once a job has news, `tick` effort is spent,
  // or nothing is left to do. The other threads go on working on the lanes until the next call.
  // Returns false if no slice has run or is running.
  bool run(std::vector<Lane> lanes, Count tick);

  // Calls off the running slices, and waits until they are settled.
  void rest();

  // Calls body(piece) for each piece below `count`, on any threads. Once stopped, it skips the
  // rest.
  void for_each(std::size_t count, const std::function<void(std::size_t)>& body);

  int threads() const { return threads_; }
  // Guards the state of the jobs too. It is shared, since a job may outlive its pool.
  const std::shared_ptr<std::mutex> mutex = std::make_shared<std::mutex>();

 private:
  using Lock = std::unique_lock<std::mutex>;
  struct Running {
    Slice* slice;
    Job* job;
  };

  bool is_alone() const { return threads_ == 1 || since_rest_ < solo_effort_; }
  std::vector<Lane> replace_lanes(std::vector<Lane> lanes);
  Job* take(Slice& slice);
  bool run_slice(Lock& lock);
  void refund(const Job* job, Count effort);
  bool help(Lock& lock);
  void ask_to_share();
  void recruit();
  bool start_worker();
  void work();

  std::atomic<int> threads_;
  const Count solo_effort_;
  const StopFlag& stop_;
  std::vector<Lane> lanes_;
  // Keeps alive the jobs that have left the lanes while a slice of theirs still runs, so that only
  // the driver ever frees a job.
  std::vector<std::shared_ptr<Job>> retired_;
  std::vector<Running> running_;
  std::vector<std::thread> workers_;
  std::condition_variable worker_signal_, driver_signal_;
  int awake_ = 0;                  // workers that are at work, or are being woken
  bool is_calling_ = false;        // whether a worker is being woken
  std::atomic<Count> changes_{0};  // counts the events that may have made new work
  Count lanes_version_ = 0;
  Count since_rest_ = 0, until_tick_ = 0;
  bool has_news_ = false, is_closing_ = false;
  std::exception_ptr error_;
};

}  // namespace qc
