#include "blocks/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <tuple>
#include <utility>

#include "blocks/core.hpp"

#define QC_EACH_SET "blocks/multipliers.hpp"
#include "simd/each_set.hpp"
#undef QC_EACH_SET

namespace qc::blocks {
namespace {

constexpr int kRank = 48;                // of the vectors; with 32, a tight bound stalls
constexpr Count kMostCells = 1'500'000;  // each takes 28 bytes
constexpr double kWeakness = 1.15;       // at least 1; more makes the core larger, and tighter
constexpr float kDamping = 0.1;          // of the other side's size; with less, the sides swing
constexpr int kThresholdSteps = 20;      // at most; a response starts from the last threshold
constexpr float kTolerance = 0.002;      // of a side's size, by which its sum may be off
constexpr float kOverstep = 6;           // the most that Newton's step may be of Weiszfeld's
constexpr int kReview = 16, kMostSteps = 480;
constexpr double kPatience = 3;      // reviews at the present pace that must reach the budget
constexpr float kRecent = 0.25;      // the share of the steps that the means are over
constexpr double kShiftShare = 0.4;  // of the surplus, for each side's margin

// Before a certificate, the sides settle with the costs fixed.
constexpr int kSettlingSteps = 60;  // at most
constexpr double kSettled = 0.003;  // of the surplus; a step that changes it by less is the last
constexpr float kMomentum = 0.8;    // with a half, a tight bound does not settle in time
constexpr float kSettlingTolerance = 0.0003;  // with more, the error can pass a small surplus

}  // namespace

// Peeling the graph to its core peels any block too. A row that goes then has at most
// width − weak_cost links to what is left of the block, and a column likewise. So if a rows and b
// columns go, they miss at least a·(a row's cost) + b·(a column's) − ab between them. The product
// of the two costs is over the budget, so that passes the budget as soon as either term alone does.
// Hence there need be only so many stand-ins for the vertices that go.
Relaxation::Relaxation(const Csr& graph, Layout layout, int height, int width, Count budget,
                       InstructionSet instructions, const StopFlag& stop)
    : budget_(budget),
      instructions_(instructions),
      kernels_(semidefinite::kernels_for(instructions)),
      meter_(0, stop) {
  if (budget < 0 || budget >= Count{height} * width) {
    verdict_ = budget < 0 ? Verdict::kRefuted : Verdict::kFailed;
    return;
  }
  const double share = std::min(1.0, kWeakness * std::sqrt((budget + 1.0) / height / width));
  rows_.size = height, rows_.weak_cost = std::ceil(share * width);
  columns_.size = width, columns_.weak_cost = std::ceil(share * height);
  const auto is_row = [&](Vertex v) { return v < layout.first_column(); };
  const std::vector<Vertex> degrees = core_degrees(graph, [&](Vertex v) {
    return 1 + (is_row(v) ? width - rows_.weak_cost : height - columns_.weak_cost);
  });
  meter_.add(2 * std::ssize(graph.targets));
  for (Vertex v = 0; v < graph.size(); ++v) {
    if (degrees[v] != kOutside) (is_row(v) ? rows_ : columns_).vertices.push_back(v);
  }
  for (Side* const side : {&rows_, &columns_}) side->stand_ins = budget / side->weak_cost;
  if (rows_.count() > columns_.count()) std::swap(rows_, columns_);

  if (rows_.count() < rows_.size || columns_.count() < columns_.size) {
    verdict_ = Verdict::kRefuted;
  } else if (Count{rows_.count()} * columns_.count() > kMostCells) {
    verdict_ = Verdict::kFailed;
  } else {
    set_costs(graph);
    begin(rows_, columns_), begin(columns_, rows_);
  }
}

// The costs of the stand-ins are spread over their cells, so that they add up to the above.
void Relaxation::set_costs(const Csr& graph) {
  const int rows = std::ssize(rows_.vertices), columns = std::ssize(columns_.vertices);
  const double of_row = double(rows_.weak_cost) / columns_.size;
  const double of_column = double(columns_.weak_cost) / rows_.size;
  costs_ = Matrix(rows_.count(), columns_.count());
  rebates_ = row_tolls_ = column_tolls_ = mean_net_costs_ = mean_row_tolls_ = costs_;
  for (int i = 0; i < costs_.rows; ++i) {
    std::fill_n(costs_[i], columns, i < rows ? 1 : of_row);
    std::fill_n(costs_[i] + columns, columns_.stand_ins, of_column + (i < rows ? 0 : of_row - 1));
  }
  std::vector<int> places(graph.size(), kOutside);
  for (int j = 0; j < columns; ++j) places[columns_.vertices[j]] = j;
  for (int i = 0; i < rows; ++i) {
    for (const Vertex v : graph.neighbours(rows_.vertices[i])) {
      if (places[v] != kOutside) costs_[i][places[v]] = 0;
    }
  }
  net_costs_ = costs_;
}

// The first coordinate is the vertex's share in the block. It starts with those of most degree.
void Relaxation::begin(Side& side, const Side& facing) {
  side.vectors = side.gains = Matrix(kRank, side.count());
  side.threshold.assign(kRank, 0), side.pulls.resize(side.count());
  side.refunds.resize(side.count());
  side.threshold[0] = -0.3 * facing.size;
  std::fill_n(side.vectors[0], side.size, 1);
  std::minstd_rand random(side.count());
  for (int k = 1; k < kRank; ++k)
    std::generate_n(side.vectors[k], side.count(), [&] { return random() % 1001 / 4e3 - 0.125; });
}

void Relaxation::advance(Count effort) {
  meter_.allow(effort);
  while (verdict_ == Verdict::kOpen && !meter_.stopped()) {
    step();
    const bool looks_easy = ++steps_ == kReview / 2 && value_ > budget_;
    if (looks_easy || steps_ % kReview == 0) review();
    if (meter_.spent()) break;
  }
}

// Each side in turn becomes the best for the other. The columns answer `from`, in place of the
// rows.
void Relaxation::alternate(const Matrix& from, float damping, float tolerance) {
  kernels_.combine({from[0], from.stride, 1}, net_costs_, columns_.gains, 0, net_costs_.columns);
  respond(columns_, damping * rows_.size, tolerance);
  std::ranges::fill(rows_.gains.values, 0);
  kernels_.dots(columns_.vectors, net_costs_, rows_.gains, 0, net_costs_.rows, false);
  respond(rows_, damping * columns_.size, tolerance);
  meter_.add(Count{costs_.rows} * costs_.columns * 3 / 2);
}

// On entry `gains` holds each vertex's cost, as a vector. The best point of its sphere lies from
// the centre in the direction of its gain less a common threshold. Weiszfeld's method finds the
// threshold that gives the side its size. The damping draws each vector to where it was.
void Relaxation::respond(Side& side, float damping, float tolerance) {
  const int count = side.count();
  Matrix& gains = side.gains;
  for (int i = 0; i < count; ++i) gains[0][i] -= side.refunds[i], side.vectors[0][i] -= 0.5f;
  kernels_.blend(gains[0], -1, side.vectors[0], damping, kRank * gains.stride);
  semidefinite::Aligned<float> inverses(gains.stride);
  for (int step = 0;; ++step) {
    std::ranges::fill(side.pulls, 1e-12f);
    for (int k = 0; k < kRank; ++k) {
      const float *const gain = gains[k], threshold = side.threshold[k];
      float* const pulls = side.pulls.data();
      for (int i = 0; i < count; ++i) pulls[i] += (gain[i] - threshold) * (gain[i] - threshold);
    }
    for (int i = 0; i < count; ++i) inverses[i] = 1 / (side.pulls[i] = std::sqrt(side.pulls[i]));
    const float total = std::accumulate(inverses.begin(), inverses.end(), 0.0);
    std::vector<float> excesses(kRank);  // twice that of the side's sum over its size
    for (int k = 0; k < kRank; ++k)
      excesses[k] =
          kernels_.dot(gains[k], inverses.data(), gains.stride) - side.threshold[k] * total;
    excesses[0] += count - 2 * side.size;
    meter_.add(Count{kRank} * count);
    const float error = std::inner_product(excesses.begin(), excesses.end(), excesses.begin(), 0.f);
    if (step == kThresholdSteps || std::sqrt(error) < tolerance * side.size) break;
    double curvature = 0;
    for (int i = 0; i < count; ++i) {
      const float cosine = (gains[0][i] - side.threshold[0]) * inverses[i];
      curvature += inverses[i] * (1 - cosine * cosine);
    }
    side.threshold[0] += excesses[0] / std::max<float>(curvature, total / kOverstep);
    for (int k = 1; k < kRank; ++k) side.threshold[k] += excesses[k] / total;
  }
  for (int k = 0; k < kRank; ++k) {
    const float threshold = side.threshold[k], centre = k == 0 ? 0.5f : 0;
    for (int i = 0; i < count; ++i)
      side.vectors[k][i] = centre + (gains[k][i] - threshold) * inverses[i] / 2;
  }
}

void Relaxation::step() {
  alternate(rows_.vectors, steps_ > 0 ? kDamping : 0, kTolerance);
  const Matrix& rows = rows_.vectors;
  kernels_.combine({rows[0], 1, rows.stride}, columns_.vectors, net_costs_, 0, costs_.columns);
  const auto step_row = QC_ON_SET(instructions_, blocks::step_multipliers);
  semidefinite::Aligned<float> tolls(costs_.stride), ones(costs_.stride, 1);
  std::ranges::fill(columns_.refunds, 0);
  const float weight = 1 / (1 + kRecent * steps_);
  value_ = 0;
  for (int i = 0; i < costs_.rows; ++i) {
    value_ += kernels_.dot(costs_[i], net_costs_[i], costs_.stride);  // which holds the products
    step_row(costs_.columns, rows[0][i], columns_.vectors[0], costs_[i], net_costs_[i], rebates_[i],
             row_tolls_[i], column_tolls_[i], tolls.data(), columns_.refunds.data());
    rows_.refunds[i] = kernels_.dot(tolls.data(), ones.data(), costs_.stride);
    kernels_.blend(mean_net_costs_[i], 1 - weight, net_costs_[i], weight, costs_.stride);
    kernels_.blend(mean_row_tolls_[i], 1 - weight, tolls.data(), weight, costs_.stride);
  }
  meter_.add(Count{costs_.rows} * costs_.columns * 3 / 2);
}

// Whatever a cell's mean net cost has above its cost is a toll, of its row or else of its column. A
// block holds both vertices of each of its cells, so it is refunded all the tolls that it pays.
void Relaxation::refund_mean_tolls() {
  constexpr double kGenerous = 1 + 0x1p-20;  // for the rounding
  std::vector<double> of_columns(costs_.columns);
  for (int i = 0; i < costs_.rows; ++i) {
    double of_row = 0;
    for (int j = 0; j < costs_.columns; ++j) {
      const double toll = std::max(0.0, double(mean_net_costs_[i][j]) - costs_[i][j]);
      const double row_toll = std::min<double>(toll, mean_row_tolls_[i][j]);
      of_row += row_toll, of_columns[j] += toll - row_toll;
    }
    rows_.refunds[i] = kGenerous * of_row;
  }
  for (int j = 0; j < costs_.columns; ++j) columns_.refunds[j] = kGenerous * of_columns[j];
}

// The value rises as the multipliers do their work, and ever more slowly.
void Relaxation::review() {
  const double gain = std::abs(value_ - std::exchange(reviewed_value_, value_));
  if (value_ > budget_ && is_refuted()) {
    verdict_ = Verdict::kRefuted;
  } else if (steps_ >= kMostSteps || !(value_ + kPatience * gain > budget_)) {
    verdict_ = Verdict::kFailed;
  }
}

// With the mean net costs fixed, lets the sides settle, and tries their multipliers as a
// certificate.
bool Relaxation::is_refuted() {
  const auto before = std::tuple(rows_, columns_);
  refund_mean_tolls();
  std::swap(net_costs_, mean_net_costs_);
  Matrix ahead = rows_.vectors;
  double surplus = 1;
  for (int step = 0; step < kSettlingSteps && surplus > 0 && !meter_.stopped(); ++step) {
    kernels_.blend(ahead[0], -kMomentum, rows_.vectors[0], 1 + kMomentum, std::ssize(ahead.values));
    Matrix last = rows_.vectors;
    alternate(ahead, 0, kSettlingTolerance);
    ahead = std::move(last);
    const std::vector<float>& refunds = columns_.refunds;
    const double previous = surplus;
    surplus =
        -budget_ - std::inner_product(refunds.begin(), refunds.end(), columns_.vectors[0], 0.0);
    for (int k = 0; k < kRank; ++k)
      surplus -= kernels_.dot(rows_.gains[k], rows_.vectors[k], rows_.gains.stride);
    if (step > 0 && std::abs(surplus - previous) < kSettled * surplus) break;
  }
  const bool is_certified = surplus > 0 && certifies(surplus);
  std::tie(rows_, columns_) = before;
  std::swap(net_costs_, mean_net_costs_);
  return is_certified;
}

// Let the block have h rows and w columns. Let W be the net costs, less each row's refund over w
// and each column's over h, so that xᵀWy ≤ xᵀCy. Take any μⱼ > 0, λᵢ and pᵢ.
// - It misses at least Σ gⱼyⱼ − w·pᵀx, where gⱼ = Σ (Wᵢⱼ + pᵢ)xᵢ, because Σ yⱼ = w.
// - Whether yⱼ is 0 or 1, gⱼyⱼ ≥ −(gⱼ − μⱼ)² / 4μⱼ.
// - Adding Σ λᵢ(xᵢ² − xᵢ) changes nothing, and nor does a factor of Σ xᵢ / h.
// Such factors make the bound, less the budget, a quadratic form in x. If Cholesky's method finds
// that form positive, no block is within the budget.
bool Relaxation::certifies(double surplus) {
  const int rows = costs_.rows, columns = costs_.columns;
  const double height = rows_.size, width = columns_.size;
  const double per_row = 1 / height, per_column = 1 / width;
  const double shift =
      kShiftShare * surplus / height / width;  // as the sides are not quite settled
  std::vector<double> mu(columns), p(rows), sizes(rows), terms(rows);
  const auto refund = [&](int i, int j) {
    return rows_.refunds[i] * per_column + columns_.refunds[j] * per_row;
  };
  double total = 0;
  for (int j = 0; j < columns; ++j) total += 0.25 / (mu[j] = columns_.pulls[j] + shift * height);
  for (int i = 0; i < rows; ++i) {  // the best p for these μ
    for (int j = 0; j < columns; ++j)
      p[i] += (mu[j] * per_row - net_costs_[i][j] + refund(i, j)) / (4 * mu[j]);
    p[i] = (p[i] - width / height / 2) / total;
  }

  std::vector<double> squares(std::size_t(rows) * rows);
  for (int j = 0; j < columns; ++j) {
    if (meter_.stopped()) return false;
    const double scale = 0.5 / std::sqrt(mu[j]);
    for (int i = 0; i < rows; ++i) {
      const double net = net_costs_[i][j], off = refund(i, j) + mu[j] * per_row;
      const double term = terms[i] = scale * (net + p[i] - off);
      const double size = scale * (std::abs(net) + std::abs(p[i]) + off);
      sizes[i] += size * size;
      double* const row = &squares[std::size_t(i) * rows];
      for (int k = 0; k <= i; ++k) row[k] += term * terms[k];
    }
  }
  meter_.add(Count{rows} * rows * (columns + rows) / 8);

  // No entry, and no sum on the way to one, is larger than `most`. An entry errs by 2⁻²⁴ of that as
  // it becomes a float, and by far less in all the double precision, Cholesky's included. A block
  // has h² entries. The costs of its hw cells were rounded to floats too.
  std::vector<double> lambda(rows), linear(rows);
  double most = 0;
  for (int i = 0; i < rows; ++i) {
    lambda[i] = rows_.pulls[i] + shift * width;
    linear[i] = (lambda[i] + width * p[i]) / height / 2;
    most = std::max(most, sizes[i] + 2 * lambda[i] + width * std::abs(p[i]) / height);
  }
  const double margin = 0x1p-21 * (height * height * most + height * width);
  const double constant = (budget_ + margin) / height / height;
  Matrix form(rows, rows);
  for (int i = 0; i < rows; ++i) {
    for (int k = 0; k <= i; ++k) {
      const double rest = squares[std::size_t(i) * rows + k] + linear[i] + linear[k] + constant;
      form[i][k] = form[k][i] = (i == k ? lambda[i] : 0) - rest;
    }
  }
  Team alone;
  return kernels_.factorises(form, std::vector<float>(rows).data(), meter_.stop(), alone);
}

}  // namespace qc::blocks
