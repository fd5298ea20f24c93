#include "proof/hint.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#define QC_EACH_SET "proof/factor.hpp"
#include "simd/each_set.hpp"
#undef QC_EACH_SET

namespace qc::proof {
namespace {

using semidefinite::Fate;

// The format's limits.
constexpr double kMostScale = 1 << 30, kMostThreshold = 0x1p32, kLongestRow = 32767;
constexpr int kWholeShare = 127;

Count sum_of_least(std::vector<Count>& costs, int count) {
  std::ranges::nth_element(costs, costs.begin() + count);
  return std::reduce(costs.begin(), costs.begin() + count);
}

// The linear bound of docs/inside/certificates.md, in the same integers as the checker's.
class Rounding {
 public:
  Rounding(const semidefinite::Subproblem& problem, const semidefinite::Relaxation& relaxation)
      : problem_(problem), relaxation_(relaxation), n_(problem.count()), cost_(n_) {}

  // Rounding moves each entry of Q by about √Q_ii / unit. That noise costs the bound at most its
  // sum over the rows of a set, and far less in practice, since few entries are tight.
  bool round(const semidefinite::Matrix& factor, double leeway, InstructionSet instructions,
             const StopFlag& stop) {
    constexpr double kNoiseThatCounts = 0.4;
    double longest = 1e-3;
    for (int i = 0; i < n_; ++i) {
      const double square = std::inner_product(factor[i], factor[i] + i + 1, factor[i], 0.0);
      if (!std::isfinite(square)) return false;
      longest = std::max(longest, std::sqrt(square));
    }
    const double wanted = kNoiseThatCounts * longest * n_ * problem_.needed / leeway;
    const double finest = (kLongestRow - std::sqrt(n_)) / longest;
    const double unit = std::min(std::max(wanted, 64.0), finest);
    scale_ = static_cast<Count>(std::min(unit * unit, kMostScale));
    if (scale_ < 1) return false;
    const float multiplier = std::sqrt(scale_);
    stride_ = factor.stride;
    factor_.assign(n_ * stride_, 0);
    for (int i = 0; i < n_; ++i) {
      for (int k = 0; k <= i; ++k) factor_[i * stride_ + k] = std::lrint(factor[i][k] * multiplier);
    }
    products_.resize(n_ * (n_ + 1) / 2);
    QC_ON_SET(instructions, certifying::multiply)(factor_, n_, stride_, products_, stop);
    return !stop.raised();
  }

  void write(Steps& steps) {
    steps.put(kSemidefinite);
    steps.put(scale_);
    constant_ = scale_ * problem_.missing;
    shares_.resize(products_.size());
    choose_thresholds();
    for (int i = 0; i < n_; ++i) {
      steps.put_signed(threshold_[i]);
      for (int k = 0; k <= i; ++k) steps.put_signed(factor_[i * stride_ + k]);
      cost_[i] = scale_ * problem_.misses_chosen[i] - products_[at(i, i)] +
                 (problem_.needed - 1) * threshold_[i];
      for (int j = 0; j < i; ++j) {
        steps.put(shares_[at(i, j)] = choose_share(i, j));
        const auto [weight, own, other, constant] = pair(i, j);
        cost_[i] += own, cost_[j] += other, constant_ += constant;
      }
    }
  }

  bool refutes(Count budget) const {
    std::vector<Count> costs = cost_;
    return constant_ + sum_of_least(costs, problem_.needed) > scale_ * budget;
  }

  // Whether the bound rules out every set in which candidate i is taken, or else dropped.
  bool refutes(int i, bool taken, Count budget) const {
    Count constant = constant_ + taken * cost_[i];
    std::vector<Count> costs;
    costs.reserve(n_);
    for (int j = 0; j < n_; ++j) {
      if (j == i) continue;
      const Pair linear = pair(i, j);
      constant -= taken * linear.own + linear.constant;
      costs.push_back(cost_[j] - linear.other + taken * linear.weight);
    }
    return constant + sum_of_least(costs, problem_.needed - taken) > scale_ * budget;
  }

 private:
  struct Pair {
    Count weight, own, other, constant;
  };

  static int at(int i, int j) { return i > j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i; }

  Count weight(int i, int j) const {
    const Count missed = scale_ * problem_.misses(i, j);
    return missed - 2 * Count{products_[at(i, j)]} - threshold_[i] - threshold_[j];
  }

  Pair pair(int i, int j) const {
    const Count whole = weight(i, j), part = whole * shares_[at(i, j)] / kWholeShare;
    if (whole >= 0) return {whole, part, part, -part};
    return {whole, i > j ? part : whole - part, i > j ? whole - part : part, 0};
  }

  float z(int i, int j) const {
    const float* const pairs = relaxation_.pairs_of(i);
    return pairs ? pairs[j] : 0.0f;
  }

  // Rebuilds the rows of the relaxation's matrix B, with the rounded Q as Q's symmetric part. A
  // member pays for `needed` − 1 entries of its row, so the row's best threshold is its (`needed` −
  // 1)-th least entry.
  void choose_thresholds() {
    const semidefinite::Matrix& q = relaxation_.dual;
    rows_ = semidefinite::Matrix(n_, n_);
    const float per_unit = 1.0f / scale_;
    for (int i = 0; i < n_; ++i) {
      for (int j = 0; j < i; ++j) {
        const float both = problem_.misses(i, j) / 2.0f - products_[at(i, j)] * per_unit;
        const float skew = (q[i][j] - q[j][i]) / 2;
        rows_[i][j] = both - skew - z(i, j);
        rows_[j][i] = both + skew - z(j, i);
      }
    }
    for (int i = 0; i < n_; ++i) {
      std::vector<float> row(rows_[i], rows_[i] + n_);
      row.erase(row.begin() + i);
      std::ranges::nth_element(row, row.begin() + problem_.needed - 2);
      const double scaled = double{row[problem_.needed - 2]} * scale_;
      threshold_.push_back(std::llrint(std::clamp(scaled, -kMostThreshold, kMostThreshold)));
    }
  }

  // The share that comes nearest to what the relaxation does with this pair. There the two rows
  // split a negative weight by the part of Q that is not symmetric.
  int choose_share(int i, int j) const {
    const auto below_threshold = [&](int row, int column) {
      return std::max(0.0f, threshold_[row] - rows_[row][column] * scale_);
    };
    const Count whole = weight(i, j);
    float share = 0;
    if (whole > 0) {
      share = (z(i, j) + z(j, i)) * scale_ / whole;
    } else if (const float own = below_threshold(i, j); own > 0) {
      share = own / (own + below_threshold(j, i));
    }
    return share > 0 ? static_cast<int>(std::min(share, 1.0f) * kWholeShare + 0.5f) : 0;
  }

  const semidefinite::Subproblem& problem_;
  const semidefinite::Relaxation& relaxation_;
  const int n_;
  int stride_ = 0;
  Count scale_ = 1, constant_ = 0;
  semidefinite::Matrix rows_;
  std::vector<std::int16_t> factor_;
  std::vector<std::int32_t> products_;
  std::vector<std::uint8_t> shares_;
  std::vector<Count> cost_, threshold_;
};

}  // namespace

std::optional<Hint> make_hint(const semidefinite::Subproblem& problem,
                              const semidefinite::Relaxation& relaxation, Count budget,
                              double leeway, InstructionSet instructions,
                              semidefinite::Work& work) {
  const int n = problem.count();
  semidefinite::Matrix factor(n, n);
  work.nanoseconds += n * (n * (6 + 0.02 * n));
  if (!QC_ON_SET(instructions, certifying::factorise)(relaxation.dual, relaxation.shift.data(),
                                                      factor, work.stop)) {
    return std::nullopt;
  }
  Rounding rounding(problem, relaxation);
  if (!rounding.round(factor, leeway, instructions, work.stop)) return std::nullopt;
  work.nanoseconds += n * (n * (30 + 0.01 * n));

  Hint hint{{}, false, semidefinite::Fates(n)};
  Steps steps{hint.steps};
  rounding.write(steps);
  hint.refutes = rounding.refutes(budget);
  Vertices dropped, taken;
  for (int i = 0; i < n && !hint.refutes; ++i) {
    constexpr float kLeastShare = 0.3f;  // below it, a candidate is hardly ever forced
    if (work.stop.raised()) return std::nullopt;
    const bool goes = rounding.refutes(i, true, budget);
    const bool stays = relaxation.share[i] >= kLeastShare && rounding.refutes(i, false, budget);
    if ((hint.refutes = goes && stays)) dropped.clear(), taken.clear();
    if (goes) dropped.push_back(problem.candidates[i]), hint.fates[i] = Fate::dropped;
    if (stays) taken.push_back(problem.candidates[i]), hint.fates[i] = Fate::taken;
  }
  steps.put_list(dropped);
  steps.put_list(taken);
  return hint;
}

}  // namespace qc::proof
