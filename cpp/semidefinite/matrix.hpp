// Dense matrices whose rows are aligned and padded with zeros to whole vectors of any path.
#pragma once

#include <cstddef>
#include <new>
#include <vector>

#if defined(__linux__)
#include <sys/mman.h>
#endif

namespace qc::semidefinite {

inline constexpr int kRowQuantum = 16;

constexpr int padded(int length) { return (length + kRowQuantum - 1) / kRowQuantum * kRowQuantum; }

inline constexpr std::align_val_t kAlignment{64};
// glibc keeps what each thread frees for that thread, so blocks of this size go straight to the
// system.
inline constexpr size_t kLeastMapped = 2 << 20;

inline void* allocate_aligned(size_t bytes) {
#if defined(__linux__)
  if (bytes >= kLeastMapped) {
    void* block = mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);
    return block == MAP_FAILED ? throw std::bad_alloc() : block;
  }
#endif
  return operator new(bytes, kAlignment);
}

inline void free_aligned(void* block, [[maybe_unused]] size_t bytes) {
#if defined(__linux__)
  if (bytes >= kLeastMapped) return void(munmap(block, bytes));
#endif
  operator delete(block, kAlignment);
}

template <class T>
struct AlignedAllocator {
  using value_type = T;

  AlignedAllocator() = default;
  template <class U>
  AlignedAllocator(const AlignedAllocator<U>&) {}
  T* allocate(size_t count) { return static_cast<T*>(allocate_aligned(count * sizeof(T))); }
  void deallocate(T* values, size_t count) { free_aligned(values, count * sizeof(T)); }
  bool operator==(const AlignedAllocator&) const = default;
};

template <class T>
using Aligned = std::vector<T, AlignedAllocator<T>>;

struct Matrix {
  int rows = 0;
  int columns = 0;
  int stride = 0;
  Aligned<float> values;

  Matrix() = default;
  Matrix(int height, int width)
      : rows(height), columns(width), stride(padded(width)), values(size_t(rows) * stride) {}

  float* operator[](int row) { return values.data() + size_t(row) * stride; }
  const float* operator[](int row) const { return values.data() + size_t(row) * stride; }

  // Rows that are added hold zeros. Few are, so the room grows by an eighth and does not double.
  void set_rows(int height) {
    rows = height;
    const size_t count = size_t(rows) * stride;
    if (count > values.capacity()) values.reserve(count + count / 8);
    values.resize(count);
  }
};

inline Matrix transposed(const Matrix& matrix) {
  Matrix result(matrix.columns, matrix.rows);
  for (int i = 0; i < result.rows; ++i) {
    for (int j = 0; j < result.columns; ++j) result[i][j] = matrix[j][i];
  }
  return result;
}

// The columns at these positions, with zeros for a position of −1.
inline Matrix pick_columns(const Matrix& matrix, const std::vector<int>& kept) {
  Matrix result(matrix.rows, static_cast<int>(kept.size()));
  for (int c = 0; c < result.rows; ++c) {
    for (int j = 0; j < result.columns; ++j) result[c][j] = kept[j] < 0 ? 0 : matrix[c][kept[j]];
  }
  return result;
}

}  // namespace qc::semidefinite
