// A square matrix in a quarter of the room, for a hint that may be a little off.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "semidefinite/matrix.hpp"

namespace qc::semidefinite {

// The diagonal is far larger than the rest, and is kept whole. Each other entry is a byte: a
// multiple of its row's unit.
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
        entries_[i * order_ + j] = raised > 0 ? static_cast<uint8_t>(raised) : 0;
      }
    }
  }

  float at(int i, int j) const {
    return i == j ? diagonal_[i] : units_[i] * (entries_[i * order_ + j] - kMost);
  }
  size_t bytes() const { return entries_.size() + 2 * sizeof(float) * order_; }

 private:
  static constexpr int kMost = 127;  // units, either side of zero

  size_t order_;
  std::vector<float> diagonal_, units_;
  Aligned<uint8_t> entries_;
};

}  // namespace qc::semidefinite
