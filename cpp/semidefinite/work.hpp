// What every step of one search shares: its loops, its stop flag, its team, and a count of the work
// done.
#pragma once

#include "common/stop.hpp"
#include "semidefinite/kernels.hpp"

namespace qc::semidefinite {

inline constexpr int kMostCached = 256;  // rows of a square matrix that is quick to read by columns

struct Work {
  Kernels kernels;
  const StopFlag& stop;
  Team& team;
  // Estimated from the sizes of the operands and never from a clock, so that runs repeat exactly.
  double nanoseconds = 0;

  void combine(Coefficients a, const Matrix& b, Matrix& out) {
    team.share(b.stride, 12 * kRowQuantum,
               [&](int begin, int end) { kernels.combine(a, b, out, begin, end); });
    nanoseconds += 0.03 * out.rows * (b.rows + 2) * b.stride;
  }

  // a·bᵀ, which is known to be symmetric.
  Matrix symmetric_dots(const Matrix& a, const Matrix& b) {
    Matrix out(a.rows, b.rows);
    add_dots(a, b, out, true);
    for (int i = 0; i < out.rows; ++i) {
      for (int j = 0; j < i; ++j) out[j][i] = out[i][j];
    }
    return out;
  }

  // out = a·b, for a symmetric b.
  void times_symmetric(const Matrix& a, const Matrix& b, Matrix& out) {
    if (b.rows <= kMostCached && a.rows > 1) return combine({a[0], a.stride, 1}, b, out);
    std::ranges::fill(out.values, 0.0f);
    add_dots(a, b, out, false);
  }

  void add_dots(const Matrix& a, const Matrix& b, Matrix& out, bool lower) {
    const int piece = padded(1 + 300'000 / (1 + (a.rows + 2) * b.stride));  // about 10 µs, or more
    team.share(b.rows, piece,
               [&](int begin, int end) { kernels.dots(a, b, out, begin, end, lower); });
    nanoseconds += (lower ? 0.018 : 0.033) * (a.rows + 2) * b.rows * (b.stride + 50);
  }

  // a·b
  Matrix product(const Matrix& a, const Matrix& b) {
    Matrix out(a.rows, b.columns);
    combine({a[0], a.stride, 1}, b, out);
    return out;
  }
};

}  // namespace qc::semidefinite
