// Triangle inequalities, which cut fractional points off the relaxation.
//
// Say that two candidates are at distance D = x_i + x_j − 2·x_i·x_j: 1 if just one is taken, else
// 0. Among any three, no distance exceeds the sum of the other two, and all three add up to at
// most 2.
#pragma once

#include <vector>

#include "semidefinite/subproblem.hpp"
#include "semidefinite/work.hpp"

namespace qc::semidefinite {

// D_ab + sign·(D_ac + D_bc) ≤ 1 + sign
struct Triangle {
  int16_t a, b, c, sign;
  float multiplier = 0;
};

// Adds the inequalities that the point factorᵀ·factor violates most, and forgets idle ones.
void separate(std::vector<Triangle>& triangles, const Matrix& factor,
              const std::vector<float>& share, Work& work);

// The candidates that some triangle holds.
struct Corners {
  std::vector<int> list;
  std::vector<int> place;  // of each candidate in the list, or −1

  Corners(const std::vector<Triangle>& triangles, int count);
  int size() const { return static_cast<int>(list.size()); }
};

// The multipliers, summed by side into a symmetric matrix U. Every set has Σ_i<j U_ij·D_ij ≤
// `limit`, with no rounding error.
struct TriangleSums {
  Corners corners;
  std::vector<double> entries;  // of U, among the corners
  double limit = 0;
  double largest = 0;  // magnitude of an entry

  TriangleSums(const std::vector<Triangle>& triangles, int count);
  // Adds `sign` times row i of U.
  void add_row(int i, double sign, double* to) const;
};

// The multipliers while a splitting runs, with Σ U_ij·D_ij in its objective.
class TriangleSteps {
 public:
  TriangleSteps(std::vector<Triangle>& triangles, const float* inverse_scale, int count);

  // Where to leave row i of the point in the polytope, scaled. Null if no triangle needs it.
  float* row(int i) { return corners_.place[i] < 0 ? nullptr : rows_[corners_.place[i]]; }
  // One sweep of Hildreth's method: projects that point on each inequality in turn.
  void step(const std::vector<float>& share, Work& work);
  // Adds the row sums of U, which are what it costs to take each candidate.
  void charge(float* costs) const;
  // Adds `sign` times U.
  void add_to(Matrix& matrix, float sign) const;
  // Adds U to a symmetric matrix in scaled coordinates.
  void add_scaled_to(Matrix& matrix) const;

 private:
  struct Side {
    int16_t i, j;
    float inverse_scale;
    float sum;  // U_ij
  };
  struct Distance {
    float before, now;
    float give;  // how far it falls for each unit of U
  };
  struct Sides {
    int ab, ac, bc;
    float rate;
  };

  std::vector<Triangle>& triangles_;
  const Corners corners_;
  Matrix rows_;
  std::vector<Side> sides_;
  std::vector<Distance> distances_;  // of each side
  std::vector<Sides> sides_of_;      // each triangle
};

}  // namespace qc::semidefinite
