// The one question that the kernel answers, the parts that it is cut into, and the answer.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "common/stop.hpp"
#include "graph/csr.hpp"

namespace qc {

// Is there a set of `size` vertices that misses at most `budget` edges?
struct Rung {
  int size = 0;
  Count budget = 0;
  // Without any one member that is not required, such a set still misses at least this.
  Count below = 0;
  std::vector<Count> floors;     // any s vertices miss at least floors[s], as far as it goes
  std::vector<Vertex> required;  // counted in `size`, which is larger
  bool connected = false;
  Count member_cap = kNoCap;  // the member rule: no member, required or not, may miss more
  bool first = false;         // whether any one such set is enough

  static constexpr Count kNoCap = Count{1} << 60;

  // The most that a member other than the required ones can miss.
  int cap() const {
    return static_cast<int>(std::clamp<Count>(std::min(budget - below, member_cap), -1, size - 1));
  }
  bool has_member_rule() const { return member_cap < size - 1; }
  // Whether caps refute more than the budget does. A connected set's cap says next to nothing.
  bool is_led_by_caps() const { return member_cap <= budget - below && member_cap < size - 2; }
  int free_size() const { return size - static_cast<int>(required.size()); }
  Count floor(int count) const { return count < std::ssize(floors) ? floors[count] : 0; }
};

// The sets whose outermost free member is `root`, that hold all of `taken` and none of `dropped`.
struct Branch {
  static constexpr int kAny = -1;

  Vertex root = 0;
  int strangers = kAny;  // how many free members are not the root's neighbours
  std::vector<Vertex> taken, dropped;
};

// The roots first, first + step, and so on.
struct Roots {
  Vertex first, step, count;
};

// What is left of a root that outlasted the call's patience, and the vertices that its sets lie
// among. None are listed if there are too many.
struct HardRoot {
  std::vector<Branch> branches;
  std::vector<Vertex> vertices;
};

struct Outcome {
  std::vector<Vertex> best;  // the best set found within the budget, if any
  Count missing = 0;
  // What is left to search: these branches and hard roots, and all roots but the first
  // `roots_done`.
  std::vector<Branch> unfinished;
  std::vector<HardRoot> hard_roots;
  Vertex roots_done = 0;
  Count nodes = 0;
  Count effort = 0;
};

// Each technique can be switched off, to test it and to measure what it is worth.
struct Techniques {
  bool cover = true;
  bool partition = true;  // with weights, the bounds from a partition into modules
  bool colouring = true;
  bool twins = true;
  bool rest = true;
  int matrix_limit = 8192;  // a larger subproblem is searched on the adjacency lists
  bool surrogate = true;
};

// Counts work so that a call ends after the same steps on any machine. A unit of effort is about
// a microsecond.
class Meter {
 public:
  Meter(Count effort, const StopFlag& stop) : limit_(effort * kTicks), stop_(&stop) {}

  void add(Count ticks) { ticks_ += ticks; }
  void allow(Count effort) { limit_ = ticks_ + effort * kTicks; }
  void restore_limit(const Meter& earlier) { limit_ = earlier.limit_; }
  bool spent() const { return ticks_ >= limit_ || stopped(); }
  bool stopped() const { return stop_->raised(); }
  Count effort() const { return ticks_ / kTicks + 1; }

 private:
  static constexpr Count kTicks = 500;  // to a unit

  Count ticks_ = 0, limit_;
  const StopFlag* stop_;
};

// One call of the kernel. Each set that is found lowers the budget, and the cap with it.
struct Call {
  Rung rung;
  Techniques techniques;
  Meter meter;
  Count patience = 0;  // the effort after which a root is set aside as hard; 0 for never
  Outcome outcome{};
  std::vector<Vertex> open_vertices{};  // of the branches that were handed back, with repeats
  bool advanced = false;                // whether some branch is finished

  // A call that handed back all that it was given would be repeated for ever.
  bool should_hand_back() const { return meter.stopped() || (advanced && meter.spent()); }

  // Runs the search of one root for as long as patience lasts, and sets aside what is left.
  template <class Search>
  void with_patience(Search search) {
    if (patience == 0) return search();
    const Meter before = meter;
    std::vector<Branch> earlier = std::exchange(outcome.unfinished, {});
    open_vertices.clear();
    meter.allow(patience);
    search();
    meter.restore_limit(before);
    std::vector<Branch> left = std::exchange(outcome.unfinished, std::move(earlier));
    if (left.empty()) return;
    std::ranges::sort(open_vertices);
    const auto end = std::unique(open_vertices.begin(), open_vertices.end());
    outcome.hard_roots.push_back({{left.rbegin(), left.rend()}, {open_vertices.begin(), end}});
  }

  void found(std::vector<Vertex> vertices, Count missing) {
    outcome.best = std::move(vertices);
    outcome.missing = missing;
    rung.budget = rung.first ? -1 : missing - 1;
  }
};

}  // namespace qc
