#include "semidefinite/eigenspace.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <utility>

namespace qc::semidefinite {
namespace {

constexpr float kWideAngle = 0.1f;  // below this, a rotation is its own second-order expansion
constexpr float kMomentum = 0.75f;  // Nesterov's
constexpr float kStretch = 0.85f;   // of the greatest curvature: that momentum diverges below 0.71
constexpr float kCurvatureFloor = 0.3f;  // of the mean, so that a zero on the diagonal is harmless

// Scales `a` to length 1, and returns the length that it had.
float normalise(float* a, int stride, const Work& work) {
  const float length = std::sqrt(work.kernels.dot(a, a, stride));
  const float inverse = length > 1e-15f ? 1 / length : 0;
  work.kernels.blend(a, inverse, a, 0, stride);
  return length;
}

void fill_with_noise(float* row, int length, std::minstd_rand& random) {
  for (int j = 0; j < length; ++j) row[j] = static_cast<float>(random() % 2048) / 1024 - 1;
}

// Of a tridiagonal matrix, with 0 for a positive value. Bisection on the signs of the pivots finds
// the value, and one step of inverse iteration the vector.
std::pair<float, std::vector<float>> least_eigenpair(const std::vector<float>& diagonal,
                                                     const std::vector<float>& beside) {
  const int k = static_cast<int>(diagonal.size());
  std::vector<double> pivots(k), vector(k, 0);
  const auto is_below = [&](double value) {
    for (int i = 0; i < k; ++i) {
      pivots[i] = diagonal[i] - value - (i > 0 ? beside[i] * beside[i] / pivots[i - 1] : 0);
      if (!(pivots[i] > 0)) return false;
    }
    return true;
  };
  if (is_below(0)) return {0, {}};
  double low = -1e-5, high = 0;
  while (low > -1e9 && !is_below(low)) low *= 4;
  for (int halving = 0; halving < 14; ++halving)
    (is_below((low + high) / 2) ? low : high) = (low + high) / 2;
  is_below(low);
  vector[0] = -low;
  for (int i = 1; i < k; ++i) vector[i] = -beside[i] / pivots[i - 1] * vector[i - 1];
  for (int i = k - 1; i >= 0; --i)
    vector[i] = (vector[i] - (i + 1 < k ? beside[i + 1] * vector[i + 1] : 0)) / pivots[i];
  return {static_cast<float>(low), {vector.begin(), vector.end()}};
}

}  // namespace

void orthonormalise(Matrix& basis, int rows, Work& work) {
  std::minstd_rand random(rows + basis.columns);
  basis.set_rows(rows);
  for (int c = 0; c < rows; ++c) {
    for (int attempt = 0; attempt < 8; ++attempt) {
      normalise(basis[c], basis.stride, work);
      for (int other = 0; other < c; ++other) {
        work.kernels.blend(basis[c], 1, basis[other],
                           -work.kernels.dot(basis[c], basis[other], basis.stride), basis.stride);
      }
      const float left = normalise(basis[c], basis.stride, work);
      if (left > 0.5f) break;
      if (!(left > 1e-3f)) fill_with_noise(basis[c], basis.columns, random);
    }
  }
  work.nanoseconds += 0.12 * rows * rows * basis.stride;
}

EigenTracker::EigenTracker(Matrix& basis, Matrix& stiffest, Work& work)
    : basis_(basis),
      stiffest_(stiffest),
      work_(work),
      velocity_(basis.rows, basis.columns),
      images_(basis.rows + 1, basis.columns),
      spare_(images_),
      values_(basis.rows) {
  spare_.set_rows(basis.rows);
  if (normalise(stiffest[0], stiffest.stride, work) > 1e-6f) return;
  std::minstd_rand random(basis.columns);
  fill_with_noise(stiffest[0], stiffest.columns, random);
}

// Rayleigh and Ritz: the combinations of the rows that come nearest to eigenvectors, best first.
// Jacobi's method makes the few wide rotations one by one. The rest are made at once, as
// exp(angles).
Matrix EigenTracker::best_rotation() {
  const int k = basis_.rows;
  Matrix rotation(k, k), gram = work_.symmetric_dots(basis_, basis_);
  work_.kernels.whiten(gram, rotation);
  Matrix small(k, k);
  work_.combine({rotation[0], rotation.stride, 1},
                transposed(work_.product(rotation, work_.symmetric_dots(basis_, images_))), small);
  const int rotations = work_.kernels.rotate_widely(small, rotation, kWideAngle);
  std::vector<float> values(k);
  work_.kernels.small_angles(small, values.data());
  Matrix halfway = work_.product(small, rotation);
  work_.kernels.blend(halfway[0], 0.5f, rotation[0], 1, k * rotation.stride);
  const Matrix change = work_.product(small, halfway);
  work_.nanoseconds += k * k * (4 + 0.05 * k) + rotations * (30 + 1.0 * k);

  std::vector<int> order(k);
  std::iota(order.begin(), order.end(), 0);
  for (float& value : values) value = std::isnan(value) ? 0 : value;
  std::ranges::sort(order, std::greater{}, [&](int c) { return std::pair{values[c], -c}; });
  for (int c = 0; c < k; ++c) {
    values_[c] = values[order[c]];
    for (int j = 0; j < rotation.stride; ++j)
      small[c][j] = rotation[order[c]][j] + change[order[c]][j];
  }
  return small;
}

// A diagonal that stands for the negative part of the matrix, and about bounds it. The power method
// follows the direction in which it falls most short, whose image under the matrix is given.
Aligned<float> EigenTracker::curvature(const Matrix& matrix, const Matrix& factor, float* image) {
  const int n = matrix.rows;
  float* stiffest = stiffest_[0];
  Aligned<float> diagonal(matrix.stride);
  for (int c = 0; c < factor.rows; ++c) {
    for (int j = 0; j < n; ++j) diagonal[j] += factor[c][j] * factor[c][j];
    work_.kernels.blend(image, 1, factor[c], -work_.kernels.dot(factor[c], stiffest, n), n);
  }
  for (int j = 0; j < n; ++j) diagonal[j] = std::max(diagonal[j] - matrix[j][j], 0.0f);
  const float floor = kCurvatureFloor * std::reduce(diagonal.begin(), diagonal.end()) / n + 1e-3f;
  for (float& entry : diagonal) entry += floor;

  float before = 1e-12f, after = 1e-12f;
  for (int j = 0; j < n; ++j) {
    before += stiffest[j] * stiffest[j] * diagonal[j];
    stiffest[j] = image[j] / diagonal[j];
    after += stiffest[j] * image[j];
  }
  normalise(stiffest, n, work_);
  const float stretch = kStretch * std::sqrt(after / before);
  for (float& entry : diagonal) entry *= stretch;
  return diagonal;
}

void EigenTracker::project(const Matrix& matrix, Matrix& factor) {
  const int k = basis_.rows, n = basis_.columns;
  work_.kernels.blend(basis_[0], 1, velocity_[0], 1, k * basis_.stride);
  // One pass over the matrix serves the power method too.
  basis_.set_rows(k + 1);
  images_.set_rows(k + 1);
  std::copy_n(stiffest_[0], n, basis_[k]);
  work_.times_symmetric(basis_, matrix, images_);
  const Aligned<float> diagonal = curvature(matrix, factor, images_[k]);
  basis_.set_rows(k);
  images_.set_rows(k);

  const Matrix rotation = best_rotation();
  for (Matrix* rows : {&basis_, &images_, &velocity_}) {
    work_.combine({rotation[0], rotation.stride, 1}, *rows, spare_);
    std::swap(*rows, spare_);
  }
  factor.set_rows(k);
  int rank = 0;
  for (int c = 0; c < k; ++c) {
    const float value =
        values_[c] + work_.kernels.ascend({n, values_[c], kMomentum, diagonal.data(), basis_[c],
                                           images_[c], velocity_[c]});
    if (!(value > 0)) continue;
    const float root = std::sqrt(value);
    std::transform(basis_[c], basis_[c] + n, factor[rank++],
                   [root](float entry) { return root * entry; });
  }
  factor.set_rows(rank);
  work_.nanoseconds += k * (60 + 1.2 * n);
}

// Lanczos's method.
float least_eigenvalue(const Matrix& a, const std::vector<float>& scale, Matrix& basis, int steps,
                       Work& work) {
  const int n = a.rows, stride = a.stride;
  steps = std::min(steps, n);
  Matrix symmetric(n, n), vectors(steps + 1, n), scaled(1, n), image(1, n);
  work.kernels.symmetrise(a, symmetric, work.team);
  work.nanoseconds += 0.6 * n * n;
  std::minstd_rand random(n);
  fill_with_noise(vectors[0], n, random);
  normalise(vectors[0], stride, work);
  for (int c = 0; c < basis.rows; ++c) {
    normalise(basis[c], stride, work);
    work.kernels.blend(vectors[0], 1, basis[c], 0.5f, stride);
  }
  normalise(vectors[0], stride, work);

  std::vector<float> diagonal, beside{0};
  for (int step = 0; step < steps; ++step) {
    if (work.stop.raised()) return 0;
    for (int j = 0; j < n; ++j) scaled[0][j] = vectors[step][j] * scale[j];
    work.times_symmetric(scaled, symmetric, image);
    float* next = vectors[step + 1];
    for (int j = 0; j < n; ++j) next[j] = image[0][j] * scale[j];
    diagonal.push_back(work.kernels.dot(next, vectors[step], stride));
    work.kernels.blend(next, 1, vectors[step], -diagonal.back(), stride);
    if (step > 0) work.kernels.blend(next, 1, vectors[step - 1], -beside.back(), stride);
    beside.push_back(normalise(next, stride, work));
  }
  const auto [value, weights] = least_eigenpair(diagonal, beside);
  float* vector = basis[basis.rows - 1];
  if (value < 0) {
    std::fill_n(vector, n, 0.0f);
    for (int step = 0; step < steps; ++step)
      work.kernels.blend(vector, 1, vectors[step], weights[step], stride);
  }
  return value;
}

}  // namespace qc::semidefinite
