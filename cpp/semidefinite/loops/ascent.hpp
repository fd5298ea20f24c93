// One step of a unit vector towards an eigenvector: up the gradient of its Rayleigh quotient,
// preconditioned by a diagonal as in Davidson's method. Returns about how much the quotient gains.

inline float ascend(const Ascent& step) {
  constexpr float kMostTangent = 0.5f;
  const Ascent row = step;  // A copy, which the stores below cannot alias.
  Floats along{}, squares{}, gain{};
  for (int j = 0; j < row.length; j += kFloats) {
    const Floats vector = lanes(row.vector + j),
                 residual = lanes(row.image + j) - row.value * vector;
    const Floats move = residual / (lanes(row.curvature + j) + std::max(row.value, 0.0f));
    lanes(row.image + j) = move;
    along += move * vector;
    squares += move * move;
    gain += move * residual;
  }
  const float parallel = total(along);
  const float length = std::sqrt(std::max(total(squares) - parallel * parallel, 1e-20f));
  const float tangent = std::min(length, kMostTangent);
  const float cosine = 1 / std::sqrt(1 + tangent * tangent), rate = cosine * tangent / length;
  for (int j = 0; j < row.length; j += kFloats) {
    const Floats vector = lanes(row.vector + j);
    const Floats move = rate * (lanes(row.image + j) - parallel * vector);
    lanes(row.vector + j) = cosine * vector + move;
    lanes(row.velocity + j) = row.momentum * (cosine * lanes(row.velocity + j) + move);
  }
  return rate * total(gain);
}

inline float dot(const float* a, const float* b, int length) {
  Floats sum{};
  for (int j = 0; j < length; j += kFloats) sum += lanes(a + j) * lanes(b + j);
  return total(sum);
}

inline void blend(float* a, float keep, const float* b, float add, int length) {
  for (int j = 0; j < length; j += kFloats) lanes(a + j) = keep * lanes(a + j) + add * lanes(b + j);
}
