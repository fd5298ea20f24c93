// Douglas–Rachford splitting between the semidefinite cone and a polytope that separates by rows.
//
// The iterate is W = X − Q in coordinates scaled by d, where X is its projection on the cone. X has
// low rank, so a few eigenvectors, tracked from step to step, stand in for a full decomposition.
#include "semidefinite/relaxation.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <utility>

#include "semidefinite/eigenspace.hpp"

namespace qc::semidefinite {
namespace {

constexpr float kPenalty = 0.6f;  // d⁴ for a whole share: lower is unstable, and higher is slow
constexpr float kScaleExponent = 0.12f;    // small shares move in smaller steps
constexpr float kOverRelaxation = 0.4f;    // more outruns the eigenvectors
constexpr float kTether = 0.25f;           // for each candidate needed: firmer slows the shares
constexpr float kPairRate = 0.08f;         // many pairs pull on one share, and 0.2 diverges
constexpr float kLeastDiagonal = 0.5f;     // of a cold Q, where the costs hardly vary
constexpr float kNewcomerDiagonal = 1.5f;  // times the typical one, as the rest of its row is zero
constexpr int kSpareVectors = 10;    // beyond the rank, for eigenvalues that are about to pass zero
constexpr int kMostVectors = 192;    // where the rank is higher, the bound is too weak to pay
constexpr int kLastProjections = 3;  // let the eigenvectors catch up, which shrinks the shift
constexpr int kLanczosSteps = 28;    // and one for each hundred candidates
constexpr float kShiftMargin = 1.3f;  // those steps underestimate what Q lacks
// The bounds' margin covers the rounding in a factorisation of so many times their own order.
constexpr int kMostShrinkage = 16;

template <class T>
std::vector<T> pick(const std::vector<T>& values, const std::vector<int>& kept, T otherwise) {
  std::vector<T> result;
  for (int i : kept) result.push_back(i < 0 ? otherwise : values[i]);
  return result;
}

void scale_columns(Matrix& matrix, const float* scale) {
  for (int c = 0; c < matrix.rows; ++c) {
    for (int j = 0; j < matrix.columns; ++j) matrix[c][j] *= scale[j];
  }
}

// About what Q's diagonal comes to: the largest eigenvalue of a random matrix whose rows vary as
// much as those of C. Starting far below the truth is unstable, and far above it is slow.
float typical_diagonal(const Subproblem& problem) {
  const int n = problem.count();
  double total = 0;
  for (int i = 0; i < n; ++i) {
    double sum = 0, squares = 0;
    if (problem.is_weighted()) {
      for (double cost : std::span(problem.costs(i), n)) sum += cost, squares += cost * cost;
    } else {
      for (uint32_t word : std::span(problem.misses(i), (n + 31) / 32)) sum += std::popcount(word);
      squares = sum;
    }
    total += std::sqrt(std::max(0.0, squares - sum * sum / n));
  }
  return static_cast<float>(total / n / problem.edge) + kLeastDiagonal;
}

// One run of steps. While it lasts, the relaxation is in scaled coordinates and `dual` holds W.
class Splitting {
 public:
  Splitting(const Subproblem& problem, Relaxation& state, Work& work)
      : problem_(problem),
        state_(state),
        work_(work),
        n_(problem.count()),
        scale_(padded(n_), 1),
        inverse_(scale_),
        weight_(scale_),
        shares_(padded(n_)),
        symmetric_(n_, n_),
        rebates_(state.pairs),
        charge_(padded(n_)),
        target_(state.share) {
    for (int i = 0; i < n_; ++i) {
      scale_[i] = state.scale[i];
      inverse_[i] = 1 / scale_[i];
      weight_[i] = inverse_[i] * inverse_[i];
    }
    for (int i = 0; i < n_; ++i) {
      if (state_.pair_row[i] < 0) continue;
      float* rebate = rebates_[state_.pair_row[i]];
      for (int j = 0; j < n_; ++j) charge_[j] += rebate[j];
      charge_[i] += std::reduce(rebate, rebate + n_);
      for (int j = 0; j < n_; ++j) rebate[j] *= inverse_[i];
    }
    // W holds U as well, which the polytope then sees as a cost. The cone must see W without it.
    triangles_.emplace(state.triangles, inverse_.data(), n_);
    triangles_->charge(charge_.data());
    triangles_->add_to(state_.dual, 1);
    scale_columns(state_.factor, scale_.data());
    const int rank = state_.factor.rows;
    // Room for the rank to go on growing as it has.
    const int growth = rank - std::exchange(state_.last_rank, rank);
    const bool is_cramped = rank + 1 >= state_.basis.rows;
    const int spare =
        kSpareVectors + std::max<int>({0, growth, int(rank * (is_cramped ? 0.6 : 0.08)),
                                       state_.age == 0 ? n_ / 100 : 0});
    // The last row is the direction that the shift found missing, so it stays when rows go.
    Matrix& basis = state_.basis;
    if (rank + 1 < basis.rows)
      std::swap_ranges(basis[rank], basis[rank] + n_, basis[basis.rows - 1]);
    orthonormalise(basis, std::min({n_, kMostVectors, (rank + spare + 2) / 3 * 3 - 1}), work_);
    tracker_.emplace(basis, state_.stiffest, work_);
    for_each_primal_row([&](int i, const float* primal, float*) {
      float* row = state_.dual[i];
      const float own = inverse_[i];
      for (int j = 0; j < n_; ++j) row[j] = primal[j] - row[j] * own * inverse_[j];
    });
  }

  void step() {
    step_in_polytope();
    step_pairs();
    triangles_->step(state_.share, work_);
    triangles_->charge(charge_.data());
    work_.kernels.symmetrise(state_.dual, symmetric_, work_.team);
    triangles_->add_scaled_to(symmetric_);
    project_on_cone();
    if (state_.lags) project_on_cone();
  }

  void finish() {
    for (int i = 0; i < kLastProjections && !work_.stop.raised(); ++i) project_on_cone();
    for_each_primal_row([&](int i, const float* primal, float*) {
      float* row = state_.dual[i];
      const float own = scale_[i];
      for (int j = 0; j < n_; ++j) row[j] = (primal[j] - row[j]) * own * scale_[j];
    });
    triangles_->add_to(state_.dual, -1);
    scale_columns(state_.factor, inverse_.data());
  }

 private:
  // X is formed a band at a time, and never stored. Rows may be visited on several threads.
  template <class Visit>
  void for_each_primal_row(Visit visit) {
    constexpr int kBand = 8;
    const Matrix& factor = state_.factor;
    work_.team.share(n_, n_ < 200 ? 200 : 4 * kBand, [&](int first, int last) {
      Matrix band(kBand, n_), scratch(1, n_);
      for (int top = first; top < last; top += kBand) {
        band.set_rows(std::min(kBand, last - top));
        work_.kernels.combine({factor[0] + top, 1, factor.stride}, factor, band, 0, factor.stride);
        for (int i = 0; i < band.rows; ++i) visit(top + i, band[i], scratch[0]);
      }
    });
    work_.nanoseconds +=
        (0.7 + n_ / 3000.0) * n_ * n_ + 0.03 * n_ * (factor.rows + 2) * factor.stride;
  }

  void step_in_polytope() {
    const float relaxation = 1 + state_.boldness * kOverRelaxation;
    // Rows meet in Σx = needed alone. A copy of x on that plane holds them together, this firmly.
    const float tether = kTether * problem_.needed;
    const float per_edge = static_cast<float>(1 / problem_.edge);
    const bool is_weighted = problem_.is_weighted();
    std::vector<int> passes(n_);
    for_each_primal_row([&](int i, const float* primal, float* scratch) {
      const float d = scale_[i], e = inverse_[i];
      float* iterate = state_.dual[i];
      const float cost = problem_.misses_chosen[i] * per_edge + state_.price + charge_[i];
      RowStep row{.length = n_,
                  .diagonal = i,
                  .partners = problem_.needed - 1.0f,
                  .missing = is_weighted ? nullptr : problem_.misses(i),
                  .costs = is_weighted ? problem_.costs(i) : nullptr,
                  .missing_cost = e * per_edge / 2,
                  .scale = scale_.data(),
                  .weight = weight_.data(),
                  .primal = primal,
                  .iterate = iterate,
                  .scratch = scratch,
                  .rebate = state_.pair_row[i] < 0 ? nullptr : rebates_[state_.pair_row[i]],
                  .relaxation = relaxation,
                  .stiffness = d * d * (1 + tether),
                  .pull = d * (2 * primal[i] - iterate[i] + tether * d * d * target_[i]) - cost * e,
                  .level = state_.share[i] * d,
                  .threshold = -state_.threshold[i] * e};
      passes[i] = work_.kernels.step_row(row);
      if (float* kept = triangles_->row(i)) std::copy_n(scratch, n_, kept);
      state_.share[i] = row.level * e;
      state_.threshold[i] = -row.threshold * d;
      target_[i] += relaxation * (state_.share[i] - target_[i]);
    });
    float surplus = -problem_.needed, give = 0;
    for (int i = 0; i < n_; ++i) {
      work_.nanoseconds += passes[i] * (40 + 0.25 * n_);
      surplus += target_[i];
      give += weight_[i] * weight_[i];
    }
    for (int i = 0; i < n_; ++i) target_[i] -= surplus * weight_[i] * weight_[i] / give;
    state_.price += tether * surplus / give;
  }

  void step_pairs() {
    std::ranges::fill(charge_, 0.0f);
    std::fill(std::ranges::copy(state_.share, shares_.begin()).out, shares_.end(), -1.0f);
    for (int i = 0; i < n_; ++i) {
      const int row = state_.pair_row[i];
      if (row < 0) continue;
      const float sum = work_.kernels.step_pairs({n_, i, kPairRate, scale_.data(), inverse_.data(),
                                                  shares_.data(), state_.pairs[row], rebates_[row],
                                                  charge_.data()});
      charge_[i] += sum;
      work_.nanoseconds += 10 + 0.3 * n_;
    }
  }

  void project_on_cone() { tracker_->project(symmetric_, state_.factor); }

  const Subproblem& problem_;
  Relaxation& state_;
  Work& work_;
  const int n_;
  Aligned<float> scale_, inverse_, weight_, shares_;
  Matrix symmetric_, rebates_;
  std::optional<EigenTracker> tracker_;
  Aligned<float> charge_;  // what Z adds to the cost of each candidate
  std::vector<float> target_;
  std::optional<TriangleSteps> triangles_;
};

}  // namespace

Relaxation::Relaxation(const Subproblem& problem)
    : dual(problem.count(), problem.count()),
      shift(problem.count()),
      share(problem.count(), float(problem.needed) / problem.count()),
      threshold(problem.count()),
      scale(problem.count()),
      pairs(0, problem.count()),
      pair_row(problem.count(), -1),
      factor(1, problem.count()),
      basis(1, problem.count()),
      stiffest(1, problem.count()) {
  const float diagonal = typical_diagonal(problem);
  for (int i = 0; i < problem.count(); ++i) {
    factor[0][i] = basis[0][i] = share[i];
    dual[i][i] = diagonal;
  }
}

Relaxation::Relaxation(const Relaxation& other, const std::vector<int>& positions)
    : shift(pick(other.shift, positions, 0.0f)),
      share(pick(other.share, positions, 0.0f)),
      threshold(pick(other.threshold, positions, 0.0f)),
      scale(pick(other.scale, positions, std::ranges::max(other.scale))),
      pairs(pick_columns(other.pairs, positions)),
      pair_row(pick(other.pair_row, positions, -1)),
      factor(pick_columns(other.factor, positions)),
      basis(pick_columns(other.basis, positions)),
      stiffest(pick_columns(other.stiffest, positions)),
      price(other.price),
      caution(other.caution),
      boldness(other.boldness),
      age(other.age),
      last_rank(other.last_rank),
      lags(other.lags) {}

Relaxation::Relaxation(const Relaxation& other, const PackedMatrix& other_dual,
                       const std::vector<int>& positions, const Subproblem& problem)
    : Relaxation(other, positions) {
  const int n = problem.count();
  inherit_triangles(other, positions, Fates(other.share.size()));
  boldness = 1;
  age = 1;  // Not cold, but it has yet to settle on this problem.
  const float diagonal = typical_diagonal(problem);
  dual = Matrix(n, n);
  for (int i = 0; i < n; ++i) {
    dual[i][i] = kNewcomerDiagonal * diagonal;
    for (int j = 0; positions[i] >= 0 && j < n; ++j) {
      if (positions[j] >= 0) dual[i][j] = other_dual.at(positions[i], positions[j]);
    }
  }
  // A certified Q stays so on any of its rows and columns. A set meets `needed` entries in each of
  // its rows, so the shift can make up for what packing has changed.
  is_certified = other.is_certified && std::ranges::min(positions) >= 0 &&
                 std::ssize(other.share) <= kMostShrinkage * n;
  for (int i = 0; is_certified && i < n; ++i)
    shift[i] =
        std::nextafter(shift[i] + problem.needed * other_dual.error(positions[i]), HUGE_VALF);
}

// With T taken, write each 1 of T as Σx / needed. Then xᵀQx keeps its value and its sign, and the
// terms that hold T spread evenly over the rows.
Relaxation::Relaxation(const Relaxation& parent, const Fates& fates, int needed)
    : Relaxation(parent, having(fates, Fate::open)) {
  const std::vector<int> kept = having(fates, Fate::open), taken = having(fates, Fate::taken);
  const int n = static_cast<int>(kept.size());
  inherit_triangles(parent, kept, fates);

  float among_taken = 0;
  for (int t : taken) {
    for (int u : taken) among_taken += parent.dual[t][u] / needed;
    price -= parent.threshold[t];
  }
  price += among_taken;
  dual = Matrix(n, n);
  for (int i = 0; i < n; ++i) {
    const float* row = parent.dual[kept[i]];
    float spread = among_taken;
    for (int t : taken) spread += row[t] + parent.dual[t][kept[i]];
    spread /= needed;
    for (int j = 0; j < n; ++j) dual[i][j] = row[kept[j]] + spread;
    threshold[i] -= spread;
  }
}

// A triangle that loses one corner becomes an inequality on a pair, which Z or the polytope holds.
void Relaxation::inherit_triangles(const Relaxation& parent, const std::vector<int>& positions,
                                   const Fates& fates) {
  std::vector<int16_t> place(fates.size(), -1);
  for (int16_t i = 0; i < std::ssize(positions); ++i) {
    if (positions[i] >= 0) place[positions[i]] = i;
  }
  const auto add_pair = [&](int i, int j, float multiplier) {
    if (i < 0 || j < 0) return;
    if (pair_row[i] < 0) std::swap(i, j);
    if (pair_row[i] < 0) return;
    const bool both = pair_row[j] >= 0;
    pairs[pair_row[i]][j] += both ? multiplier : 2 * multiplier;
    if (both) pairs[pair_row[j]][i] += multiplier;
  };
  for (const Triangle& t : parent.triangles) {
    const int16_t a = place[t.a], b = place[t.b], c = place[t.c];
    if (a >= 0 && b >= 0 && c >= 0) {
      triangles.push_back({a, b, c, t.sign, t.multiplier});
    } else if (t.sign < 0) {
      if (fates[t.c] == Fate::taken) add_pair(a, b, t.multiplier);
    } else {
      if (fates[t.a] == Fate::dropped) add_pair(b, c, t.multiplier);
      if (fates[t.b] == Fate::dropped) add_pair(a, c, t.multiplier);
      if (fates[t.c] == Fate::dropped) add_pair(a, b, t.multiplier);
    }
  }
}

void Relaxation::estimate_shift(int steps, Work& work) {
  std::vector<float> inverse;
  for (float d : scale) inverse.push_back(1 / d);
  const float lack = -kShiftMargin * least_eigenvalue(dual, inverse, basis, steps, work);
  for (size_t i = 0; i < shift.size(); ++i) shift[i] = lack * scale[i] * scale[i];
  widen_shift(caution);
}

void Relaxation::widen_shift(float edges) {
  float mass = 1e-3f;
  for (size_t i = 0; i < shift.size(); ++i) mass += share[i] * scale[i] * scale[i];
  for (size_t i = 0; i < shift.size(); ++i) shift[i] += edges / mass * scale[i] * scale[i];
}

float Relaxation::shift_cost() const {
  return std::inner_product(shift.begin(), shift.end(), share.begin(), 0.0f);
}

void Relaxation::distrust_shift(Work& work) {
  caution = std::min(caution * 2.5f, 1e3f);
  estimate_shift(80, work);
}

// Only a pair with a share above a half can violate its inequality.
void Relaxation::choose_pair_rows() {
  const int n = dual.rows, most = (1 << 20) / n;
  Matrix kept(0, n);
  for (int i = 0; i < n; ++i) {
    const float* old = pairs_of(i);
    const bool in_use = old && std::any_of(old, old + n, [](float z) { return z > 0; });
    pair_row[i] = (in_use || share[i] > 0.45f) && kept.rows < most ? kept.rows : -1;
    if (pair_row[i] < 0) continue;
    kept.set_rows(kept.rows + 1);
    if (old) std::copy_n(old, n, kept[pair_row[i]]);
  }
  pairs = std::move(kept);
}

void Relaxation::improve(const Subproblem& problem, int steps, Work& work) {
  const int n = problem.count();
  is_certified = false;
  for (int i = 0; i < n; ++i) {
    const float wanted =
        std::pow(boldness * kPenalty, 0.25f) * std::pow(share[i] + 0.05f, -kScaleExponent);
    scale[i] = age == 0 ? wanted : scale[i] * std::pow(wanted / scale[i], 0.5f);
  }
  choose_pair_rows();
  {
    Splitting splitting(problem, *this, work);
    for (int step = 0; step < steps && !work.stop.raised(); ++step) splitting.step();
    splitting.finish();
  }
  caution = std::max(0.03f, caution * 0.7f);
  estimate_shift(kLanczosSteps + n / 100, work);
  age += steps;
}

}  // namespace qc::semidefinite
