// The positive part of a symmetric matrix that changes a little at a time.
#pragma once

#include <vector>

#include "semidefinite/work.hpp"

namespace qc::semidefinite {

// Makes `basis` have `rows` orthonormal rows, spanning as much of its old ones as it can.
void orthonormalise(Matrix& basis, int rows, Work& work);

class EigenTracker {
 public:
  // The rows of `basis` are orthonormal. `stiffest` is one row, for the tracker's own use.
  EigenTracker(Matrix& basis, Matrix& stiffest, Work& work);

  // Moves the basis towards the top eigenvectors of `matrix`, largest first. The positive part is
  // about factorᵀ·factor: on entry that of the last matrix, and on return that of this one.
  void project(const Matrix& matrix, Matrix& factor);

 private:
  Matrix best_rotation();
  Aligned<float> curvature(const Matrix& matrix, const Matrix& factor, float* image);

  Matrix &basis_, &stiffest_;
  Work& work_;
  Matrix velocity_, images_, spare_;
  std::vector<float> values_;
};

// An estimate of the least eigenvalue of D·(a + aᵀ)/2·D, from above, where D holds `scale`. The
// search starts near the span of `basis`, whose last row becomes the eigenvector.
float least_eigenvalue(const Matrix& a, const std::vector<float>& scale, Matrix& basis, int steps,
                       Work& work);

}  // namespace qc::semidefinite
