// Matrix products, in tiles that fit the registers.

template <int Rows, int Vectors>
inline void combine_tile(Coefficients a, const Matrix& b, Matrix& out, int row, int column) {
  Floats sums[Rows][Vectors] = {};
  const float* factors = a.values + size_t(row) * a.row_step;
  const float* source = b.values.data() + column;
  for (int k = 0; k < b.rows; ++k, factors += a.column_step, source += b.stride) {
#pragma GCC unroll 4
    for (int i = 0; i < Rows; ++i) {
#pragma GCC unroll 4
      for (int j = 0; j < Vectors; ++j) {
        sums[i][j] += factors[i * a.row_step] * lanes(source + j * kFloats);
      }
    }
  }
#pragma GCC unroll 4
  for (int i = 0; i < Rows; ++i) {
#pragma GCC unroll 4
    for (int j = 0; j < Vectors; ++j) lanes(out[row + i] + column + j * kFloats) = sums[i][j];
  }
}

template <int Vectors>
inline void combine_strip(Coefficients a, const Matrix& b, Matrix& out, int column) {
  int row = 0;
  for (; row + 4 <= out.rows; row += 4) combine_tile<4, Vectors>(a, b, out, row, column);
  if (out.rows - row == 3) combine_tile<3, Vectors>(a, b, out, row, column);
  if (out.rows - row == 2) combine_tile<2, Vectors>(a, b, out, row, column);
  if (out.rows - row == 1) combine_tile<1, Vectors>(a, b, out, row, column);
}

inline void combine(Coefficients a, const Matrix& b, Matrix& out, int begin, int end) {
  int column = begin, left = (std::min(end, b.columns) - begin + kFloats - 1) / kFloats;
  // A strip of one vector is slow, so four are split evenly.
  for (; left == 3 || left > 4; left -= 3, column += 3 * kFloats)
    combine_strip<3>(a, b, out, column);
  for (; left >= 2; left -= 2, column += 2 * kFloats) combine_strip<2>(a, b, out, column);
  if (left == 1) combine_strip<1>(a, b, out, column);
}

// Adds up, lane by lane, the products of each of `a` with each of `b`.
template <class Vector, class T, int Rows>
[[gnu::always_inline]] inline void dot_tile(const T* (&a)[Rows], const T* (&b)[4], int first,
                                            int last, Vector (&sums)[Rows][4]) {
  for (int k = first; k < last; k += sizeof(Vector) / sizeof(T)) {
    Vector left[Rows];
#pragma GCC unroll 4
    for (int i = 0; i < Rows; ++i) left[i] = lanes(a[i] + k);
#pragma GCC unroll 4
    for (int j = 0; j < 4; ++j) {
      const Vector right = lanes(b[j] + k);
#pragma GCC unroll 4
      for (int i = 0; i < Rows; ++i) sums[i][j] += left[i] * right;
    }
  }
}

template <int Rows>
inline void add_dots(const Matrix& a, int row, const float* (&right)[4], int first, int last,
                     Matrix& out, int column) {
  const float* left[Rows];
  for (int i = 0; i < Rows; ++i) left[i] = a[row + i];
  Floats sums[Rows][4] = {};
  dot_tile(left, right, first, last, sums);
#pragma GCC unroll 4
  for (int i = 0; i < Rows; ++i) *reinterpret_cast<Quad*>(out[row + i] + column) += totals(sums[i]);
}

inline void dots(const Matrix& a, const Matrix& b, Matrix& out, int begin, int end, bool lower) {
  const int parts = 1 + a.columns / 1200, part = padded(1 + a.columns / parts);  // to stay in cache
  for (int column = begin; column < end; column += 4) {
    const float* right[4];
    for (int j = 0; j < 4; ++j) right[j] = b[std::min(column + j, b.rows - 1)];
    for (int first = 0; first < a.columns; first += part) {
      const int last = std::min(first + part, a.columns);
      // The rows to come are fetched a little at a time, while these are worked on.
      const float* ahead = b[std::min(column + 4, b.rows - 1)] + 4 * first;
      const int share = 4 * (last - first) / (a.rows / 3 + 1);
      int row = lower ? a.rows - (a.rows - column + 2) / 3 * 3 : 0;
      row = std::max(row, 0);
      for (; row + 3 <= a.rows; row += 3, ahead += share) {
        if (b.rows > 400 && column + 8 <= b.rows)
          for (int k = 0; k < share; k += 16) __builtin_prefetch(ahead + k, 0, 2);
        add_dots<3>(a, row, right, first, last, out, column);
      }
      for (; row < a.rows; ++row) add_dots<1>(a, row, right, first, last, out, column);
    }
  }
  if (end < b.rows) return;
  for (int row = 0; row < a.rows; ++row) std::fill(out[row] + b.rows, out[row] + out.stride, 0.0f);
}

// Rows `top` to `bottom` of the symmetric part, in columns `left` to `right`.
inline void symmetrise_block(const Matrix& a, Matrix& out, int top, int bottom, int left,
                             int right) {
  const size_t step = a.stride / 4;
  for (int row = top; row < bottom; row += 4) {
    const Quad* own = reinterpret_cast<const Quad*>(a[row] + left);
    const Quad* mirror = reinterpret_cast<const Quad*>(a[left] + row);
    Quad* result = reinterpret_cast<Quad*>(out[row] + left);
    for (int column = left; column < right; column += 4, ++own, ++result, mirror += 4 * step) {
      Quad tile[4] = {mirror[0], mirror[step], mirror[2 * step], mirror[3 * step]};
      transpose(tile);
      for (int i = 0; i < 4; ++i) result[i * step] = (tile[i] + own[i * step]) / 2;
    }
  }
}

inline void symmetrise(const Matrix& a, Matrix& out, Team& team) {
  constexpr int kBlock = 64;
  const int whole = a.rows / 4 * 4;
  team.share((whole + kBlock - 1) / kBlock, 1, [&](int index, int) {
    const int top = ((whole - 1) / kBlock - index) * kBlock;  // the longest first
    const int bottom = std::min(top + kBlock, whole);
    for (int left = 0; left <= top; left += kBlock) {
      const int right = std::min(left + kBlock, whole);
      if (a.rows > 400)
        for (int i = 0; i < kBlock && right + i < bottom && top + i < bottom; ++i) {
          for (int j = 0; j < kBlock; j += 16) {
            __builtin_prefetch(a[right + i] + top + j, 0, 2);
            __builtin_prefetch(out[right + i] + top + j, 1, 2);
          }
        }
      symmetrise_block(a, out, top, bottom, left, right);
      if (left < top) symmetrise_block(a, out, left, right, top, bottom);
    }
  });
  for (int i = whole; i < a.rows; ++i) {
    for (int j = 0; j <= i; ++j) out[i][j] = out[j][i] = (a[i][j] + a[j][i]) / 2;
  }
}
