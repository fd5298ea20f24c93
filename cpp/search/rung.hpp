// The one question that the kernel answers.
#pragma once

#include <algorithm>
#include <vector>

#include "blocks/terms.hpp"
#include "common/meter.hpp"

namespace qc {

// Is there a set of `size` vertices that misses at most `budget` edges?
struct Rung {
  int size = 0;
  Count budget = 0;
  // Without any one member that is not required, such a set still misses at least this.
  Count below = 0;
  std::vector<Count>
      lower_bounds;              // any s vertices miss at least lower_bounds[s], as far as it goes
  std::vector<Vertex> required;  // counted in `size`, which is larger
  bool connected = false;
  Count member_cap = kNoCap;  // the member rule: no member, required or not, may miss more
  bool first = false;         // whether any one such set is enough
  std::optional<blocks::Terms> block{};  // if the sets are blocks of a two-sided graph

  static constexpr Count kNoCap = Count{1} << 60;

  // The most that a member other than the required ones can miss.
  int cap() const {
    return static_cast<int>(std::clamp<Count>(std::min(budget - below, member_cap), -1, size - 1));
  }
  bool has_member_rule() const { return member_cap < size - 1; }
  // Whether caps refute more than the budget does. A connected set's cap says next to nothing.
  bool is_led_by_caps() const { return member_cap <= budget - below && member_cap < size - 2; }
  // Whether the budget says more than the member rule does. If not, a relaxation, which bounds only
  // the whole set, stays far short of it. Blocks have no relaxation.
  bool has_tight_budget() const {
    return !block && (member_cap == kNoCap || budget < size * member_cap / 2);
  }
  int free_size() const { return size - static_cast<int>(required.size()); }
  Count lower_bound(int count) const {
    return count < std::ssize(lower_bounds) ? lower_bounds[count] : 0;
  }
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
  bool regrouping = true;
};

}  // namespace qc
