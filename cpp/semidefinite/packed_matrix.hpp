// A square matrix in half the room, with a known error.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "semidefinite/matrix.hpp"

namespace qc::semidefinite {

// The diagonal is far larger than the rest, and is kept whole. Each other entry has 16 bits: a
// multiple of its row's unit. Rounding moves it by half a unit, and single precision by far less.
class PackedMatrix {
 public:
  explicit PackedMatrix(Matrix matrix)
      : order_(matrix.rows), diagonal_(order_), units_(order_), entries_(order_ * order_) {
    for (size_t i = 0; i < order_; ++i) {
      float* const row = matrix[i];
      diagonal_[i] = std::exchange(row[i], 0);
      float largest = 1e-6f;
      for (size_t j = 0; j < order_; ++j) largest = std::max(largest, std::abs(row[j]));
      units_[i] = largest / kMost;
      const float inverse = kMost / largest;
      for (size_t j = 0; j < order_; ++j) {
        const float raised = row[j] * inverse + (kMost + 0.5f);  // not a number, if it diverged
        entries_[i * order_ + j] = raised > 0 ? static_cast<uint16_t>(raised) : 0;
      }
    }
  }

  float at(int i, int j) const {
    return i == j ? diagonal_[i] : units_[i] * (entries_[i * order_ + j] - kMost);
  }
  // No finite entry of this row is off by more.
  float error(int i) const { return units_[i]; }
  size_t bytes() const { return sizeof(uint16_t) * entries_.size() + 2 * sizeof(float) * order_; }

 private:
  static constexpr int kMost = 32767;  // units, either side of zero

  size_t order_;
  std::vector<float> diagonal_, units_;
  Aligned<uint16_t> entries_;
};

}  // namespace qc::semidefinite
