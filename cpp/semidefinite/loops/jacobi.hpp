// The small eigenproblem of Rayleigh and Ritz, whose matrices are nearly diagonal already.

// row += factor·other, in the vectors that hold the entries from `begin` up to `end`.
inline void add_multiple(float* row, float factor, const float* other, int begin, int end) {
  for (int k = begin / kFloats * kFloats; k < end; k += kFloats) {
    lanes(row + k) += factor * lanes(other + k);
  }
}

// Gaussian elimination, on the upper triangle.
inline void whiten(Matrix& gram, Matrix& result) {
  const int k = gram.rows;
  for (int i = 0; i < k; ++i) result[i][i] = 1;
  for (int i = 0; i < k; ++i) {
    const float inverse = 1 / std::max(gram[i][i], 1e-6f);
    for (int j = i + 1; j < k; ++j) {
      const float factor = -gram[i][j] * inverse;
      add_multiple(gram[j], factor, gram[i], j, k);
      add_multiple(result[j], factor, result[i], 0, i + 1);
    }
    const float root = std::sqrt(inverse);
    for (int j = 0; j <= i; j += kFloats) lanes(result[i] + j) *= root;
  }
}

inline void rotate(float* first, float* second, int length, float cosine, float sine) {
  for (int k = 0; k < length; k += kFloats) {
    const Floats a = lanes(first + k), b = lanes(second + k);
    lanes(first + k) = cosine * a - sine * b;
    lanes(second + k) = sine * a + cosine * b;
  }
}

inline int rotate_widely(Matrix& a, Matrix& basis, float least_angle) {
  const int n = a.rows;
  int rotations = 0;
  for (int p = 0; p < n; ++p) {
    const int before = rotations;
    for (int q = p + 1; q < n; ++q) {
      const float first = a[p][p], second = a[q][q], off = a[p][q];
      if (!(std::abs(off) > least_angle * std::abs(second - first) + 2e-5f)) continue;
      ++rotations;
      const float half_gap = (second - first) / 2;
      const float radius = std::sqrt(half_gap * half_gap + off * off) + 1e-30f;
      const float tangent = off / (half_gap + std::copysign(radius, half_gap));
      const float cosine = 1 / std::sqrt(1 + tangent * tangent), sine = tangent * cosine;
      // Column p is stale until row p is done with: only its own row is kept current.
      a[q][p] = off;
      rotate(a[p], a[q], n, cosine, sine);
      rotate(basis[p], basis[q], basis.columns, cosine, sine);
      a[p][p] = first - tangent * off;
      a[q][q] = second + tangent * off;
      a[p][q] = a[q][p] = 0;
      float* column = a[0] + q;
      const float* row = a[q];
      for (int k = 0, stride = a.stride; k < n; ++k) column[k * stride] = row[k];
    }
    for (int k = 0; rotations > before && k < n; ++k) a[k][p] = a[p][k];
  }
  return rotations;
}

// The angle for entry (p, q) is that entry over the gap on the diagonal, damped where it is not
// small.
inline void small_angles(Matrix& a, float* values) {
  Aligned<float> diagonal(a.stride);
  for (int p = 0; p < a.rows; ++p) diagonal[p] = a[p][p];
  for (int p = 0; p < a.rows; ++p) {
    Floats gain{};
    for (int q = 0; q < a.columns; q += kFloats) {
      const Floats gap = diagonal[p] - lanes(&diagonal[q]), off = lanes(a[p] + q);
      const Floats angle = off * gap / (gap * gap + 4 * off * off + 1e-8f);
      lanes(a[p] + q) = angle;
      gain += angle * off;
    }
    values[p] = diagonal[p] + total(gain);
  }
}
