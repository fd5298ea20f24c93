// Vectors of this path's width.

using Floats = float __attribute__((vector_size(QC_VECTOR_BYTES), may_alias));
using Doubles = double __attribute__((vector_size(QC_VECTOR_BYTES), may_alias));
using Words = uint32_t __attribute__((vector_size(QC_VECTOR_BYTES)));
using Integers = int32_t __attribute__((vector_size(QC_VECTOR_BYTES), may_alias));
using Quad = float __attribute__((vector_size(16), may_alias));

constexpr int kFloats = QC_VECTOR_BYTES / sizeof(float);
constexpr int kDoubles = QC_VECTOR_BYTES / sizeof(double);

// The vector that starts at an aligned address.
inline Floats& lanes(float* at) { return *reinterpret_cast<Floats*>(at); }
inline Floats lanes(const float* at) { return *reinterpret_cast<const Floats*>(at); }
inline Doubles lanes(const double* at) { return *reinterpret_cast<const Doubles*>(at); }
inline Floats lanes(const int32_t* at) {
  return __builtin_convertvector(*reinterpret_cast<const Integers*>(at), Floats);
}

inline Quad fold(Floats vector) {
  Quad quads[kFloats / 4];
  std::memcpy(quads, &vector, sizeof vector);
  for (int i = 1; i < kFloats / 4; ++i) quads[0] += quads[i];
  return quads[0];
}

inline float total(Floats vector) {
  const Quad quad = fold(vector);
  return (quad[0] + quad[2]) + (quad[1] + quad[3]);
}

// Four of the eight lanes of a and b.
template <int... Lanes>
inline Quad shuffle(Quad a, Quad b) {
#if defined(__clang__)
  return __builtin_shufflevector(a, b, Lanes...);
#else  // GCC has the other only from version 12.
  using Indices = int32_t __attribute__((vector_size(16)));
  return __builtin_shuffle(a, b, Indices{Lanes...});
#endif
}

inline void transpose(Quad (&rows)[4]) {
  const Quad a = shuffle<0, 4, 1, 5>(rows[0], rows[1]), b = shuffle<2, 6, 3, 7>(rows[0], rows[1]);
  const Quad c = shuffle<0, 4, 1, 5>(rows[2], rows[3]), d = shuffle<2, 6, 3, 7>(rows[2], rows[3]);
  rows[0] = shuffle<0, 1, 4, 5>(a, c);
  rows[1] = shuffle<2, 3, 6, 7>(a, c);
  rows[2] = shuffle<0, 1, 4, 5>(b, d);
  rows[3] = shuffle<2, 3, 6, 7>(b, d);
}

inline Quad totals(const Floats (&vectors)[4]) {
  Quad quads[4] = {fold(vectors[0]), fold(vectors[1]), fold(vectors[2]), fold(vectors[3])};
  transpose(quads);
  return (quads[0] + quads[1]) + (quads[2] + quads[3]);
}

inline double total(Doubles vector) {
  double even = vector[0], odd = vector[1];
  for (int i = 2; i < kDoubles; i += 2) even += vector[i], odd += vector[i + 1];
  return even + odd;
}

inline Floats larger(Floats a, Floats b) { return a > b ? a : b; }
inline Floats smaller(Floats a, Floats b) { return a < b ? a : b; }
