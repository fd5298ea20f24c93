#include "semidefinite/rounding.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace qc::semidefinite {

Completion round_shares(const Subproblem& problem, const std::vector<float>& share, int swaps,
                        Work& work) {
  const int n = problem.count(), needed = problem.needed;
  std::vector<int> order(n);  // The first `needed` are taken.
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater{},
                           [&](int i) { return std::isnan(share[i]) ? 0 : share[i]; });
  std::vector<Count> misses = problem.misses_chosen;
  Count missing = problem.missing;
  const auto move = [&](int i, int sign) {
    missing += sign * misses[i];
    problem.add_row(i, sign, misses);
    work.nanoseconds += 1.5 * n;
  };
  for (int k = 0; k < needed; ++k) move(order[k], 1);

  // A tabu search: a candidate that has moved stays put for a few swaps.
  const auto border = order.begin() + needed;
  Completion best{{order.begin(), border}, missing};
  std::vector<int> free_at(n);
  for (int swap = 0; swap < swaps; ++swap) {
    const auto cheapest = [&](auto first, auto last, int sign) {
      return std::ranges::min_element(
          first, last, {}, [&](int i) { return std::pair{free_at[i] > swap, sign * misses[i]}; });
    };
    const auto in = cheapest(border, order.end(), 1);
    move(*in, 1);
    const auto out = cheapest(order.begin(), border, -1);
    move(*out, -1);
    free_at[*in] = swap + 3;
    free_at[*out] = swap + 5 + swap % 3;
    std::iter_swap(in, out);
    if (missing < best.missing) best = {{order.begin(), border}, missing};
  }
  return best;
}

}  // namespace qc::semidefinite
