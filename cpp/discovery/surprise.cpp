#include "discovery/surprise.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace qc::discovery {
namespace {

// Stirling's series for ln x!. From kStirlingFrom on, its next term is under 1e-15.
constexpr std::size_t kStirlingFrom = 256;
double stirling(double x) {
  return (x + 0.5) * std::log(x) - x + 0.5 * std::log(2 * std::numbers::pi) +
         (1 - 1 / (30 * x * x)) / (12 * x);
}

// std::lgamma sets a global, so threads cannot share it.
double log_factorial(Count k) {
  static const auto small = [] {
    std::array<double, 4096> table{};
    for (std::size_t i = 2; i < table.size(); ++i) {
      table[i] = i < kStirlingFrom ? table[i - 1] + std::log(i) : stirling(i);
    }
    return table;
  }();
  return k < std::ssize(small) ? small[k] : stirling(k);
}

// ln P(Poisson(mean) = count).
double log_poisson(Count count, double mean) {
  return count == 0 ? -mean : count * std::log(mean) - mean - log_factorial(count);
}

}  // namespace

double log_choose(Count n, Count k) {
  return log_factorial(n) - log_factorial(n - k) - log_factorial(k);
}

// With r = mean / (count + 1), P(X = count + j) is at least r^j / j! times P(X = count), since
// count + i ≤ (count + 1)·i. So the whole tail is at least e^r times P(X = count).
double poisson_surprise_bound(Count count, double mean) {
  return -log_poisson(count, mean) - mean / (count + 1);
}

// The terms on the far side of `count` from the mean fall quickly, so those are the ones summed,
// each as a multiple of P(X = count).
double poisson_surprise(Count count, double mean) {
  if (count == 0) return 0;
  constexpr double kNegligible = 1e-13;
  const double log_first = log_poisson(count, mean);
  double sum = 0, term = 1;
  if (count > mean) {
    for (Count k = count + 1; term > kNegligible; term *= mean / k++) sum += term;
    return -log_first - std::log(sum);
  }
  for (Count k = count; term > kNegligible; sum += term) term *= k-- / mean;
  return -std::log1p(-sum * std::exp(log_first));
}

double Chance::surprise(const Tally& group) const {
  return poisson_surprise(group.edges, expected_edges(group)) -
         log_choose(sizes[0], group.sizes[0]) - log_choose(sizes[1], group.sizes[1]);
}

Tally Chance::tally(std::array<std::vector<Count>, 2> degrees, Count edges) const {
  std::vector<Count>& others = degrees[facing(0)];
  std::ranges::sort(others);
  std::vector<Count> sums(others.size() + 1);
  std::partial_sum(others.begin(), others.end(), sums.begin() + 1);
  Count products = 0;
  for (const Count degree : degrees[0]) {
    const auto capped =
        std::ranges::partition_point(others, [&](Count other) { return degree * other <= scale; });
    products += degree * sums[capped - others.begin()] + scale * (others.end() - capped);
    if (!two_sided()) products -= std::min(degree * degree, scale);  // the pair with itself
  }
  return {{static_cast<Vertex>(degrees[0].size()), static_cast<Vertex>(degrees[1].size())},
          edges,
          two_sided() ? products : products / 2};
}

}  // namespace qc::discovery
