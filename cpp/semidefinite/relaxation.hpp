// An approximate solution of a subproblem's doubly non-negative relaxation, and its improvement.
//
// The steps need not be exact: bound.hpp proves what it can from whatever `dual` holds.
#pragma once

#include <algorithm>
#include <vector>

#include "semidefinite/packed_matrix.hpp"
#include "semidefinite/subproblem.hpp"
#include "semidefinite/triangles.hpp"
#include "semidefinite/work.hpp"

namespace qc::semidefinite {

struct Relaxation {
  Matrix dual;                      // Q, whose symmetric part is nearly semidefinite
  std::vector<float> shift;         // what Q's diagonal is thought to lack for that
  std::vector<float> share;         // x: how much of each candidate is taken
  std::vector<float> threshold;     // the cost at which each row stops taking partners
  std::vector<float> scale;         // d: the penalty on entry (i, j) is d_i²·d_j²
  Matrix pairs;                     // Z ≥ 0, the multipliers of (1 − x_i)(1 − x_j) ≥ 0
  std::vector<int> pair_row;        // each candidate's row of Z, or −1: few need one
  std::vector<Triangle> triangles;  // none, unless the caller separates some
  Matrix factor;                    // the primal point is factorᵀ·factor
  Matrix basis;                     // spans the factor's rows, and a few more directions
  Matrix stiffest;                  // one row: the direction that limits the steps of the basis
  float price = 0;                  // the multiplier of Σx = needed
  float caution = 0.1f;             // what the shift costs the bound beyond its estimate, in edges
  float boldness = 1;               // falls when the steps overshoot
  int age = 0;                      // steps since the cold start
  int last_rank = 0;                // of the primal point, a round ago
  bool lags = false;                // whether the basis needs two updates a step to keep up
  bool is_certified = false;        // whether xᵀ(Q + shift)x ≥ 0 is proven for the problem's sets

  // A cold start.
  explicit Relaxation(const Subproblem& problem);
  // A warm start for what is left, with `needed` still to take, once candidates meet these fates.
  Relaxation(const Relaxation& parent, const Fates& fates, int needed);
  // A warm start for a like problem, whose candidates have these positions in `other`, or −1.
  // The dual of `other` is given apart. It stays certified if no candidate is new.
  Relaxation(const Relaxation& other, const PackedMatrix& other_dual,
             const std::vector<int>& positions, const Subproblem& problem);

  // Row i of Z, or null if it is zero.
  const float* pairs_of(int i) const { return pair_row[i] < 0 ? nullptr : pairs[pair_row[i]]; }

  size_t bytes() const {
    size_t floats = 5 * share.size();
    for (const Matrix* matrix : {&dual, &pairs, &factor, &basis, &stiffest})
      floats += matrix->values.capacity();
    return sizeof(float) * floats + sizeof(Triangle) * triangles.capacity();
  }
  // About how many edges the shift takes off the bound.
  float shift_cost() const;

  // Makes this many steps, and estimates the shift.
  void improve(const Subproblem& problem, int steps, Work& work);
  // Raises the shift by what costs the bound about this many edges.
  void widen_shift(float edges);
  // Raises a shift that has proved too small.
  void distrust_shift(Work& work);
  // Takes shorter steps from now on.
  void calm() { boldness = std::max(0.2f, boldness * 0.6f); }

 private:
  // All but the dual and the triangles, for the candidates at these positions.
  Relaxation(const Relaxation& other, const std::vector<int>& positions);
  void inherit_triangles(const Relaxation& parent, const std::vector<int>& positions,
                         const Fates& fates);
  void choose_pair_rows();
  void estimate_shift(int steps, Work& work);
};

}  // namespace qc::semidefinite
