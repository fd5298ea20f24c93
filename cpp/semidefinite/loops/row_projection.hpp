// Projects one row on its polytope: entries between 0 and the vertex's share, which sum to
// `partners` times that share.
//
// With a level u (the scaled share) and a threshold t, entry j is clamp(weight·(target − t), 0, u).
// Two piecewise linear equations fix u and t, and Newton's method solves them from the last step's
// answer. An inexact answer slows the search and cannot make it wrong.

struct RowSums {
  float entries;  // Σ entries
  float excess;   // Σ of what the clamp at u cut off, over the weight
  float free;     // Σ weight, over entries strictly between the clamps
  float full;     // how many entries are at u
  float rigid;    // Σ 1 / weight, over those
};

inline RowSums row_sums(const RowStep& row, float level, float threshold) {
  const Floats zero{}, one = zero + 1, top = zero + level;
  Floats entries{}, excess{}, free{}, full{}, rigid{};
  for (int j = 0; j < row.length; j += kFloats) {
    const Floats weight = lanes(row.weight + j), scale = lanes(row.scale + j);
    const Floats entry = (lanes(row.scratch + j) - threshold) * weight;
    const auto is_full = entry > top;
    const Floats inverse = is_full ? scale * scale : zero;
    const Floats positive = entry > zero ? entry : zero;
    entries += is_full ? top : positive;
    excess += (entry - top) * inverse;
    free += is_full ? zero : (entry > zero ? weight : zero);
    full += is_full ? one : zero;
    rigid += inverse;
  }
  return {total(entries), total(excess), total(free), total(full), total(rigid)};
}

inline int solve_row(RowStep& row) {
  constexpr int kBoldPasses = 4, kMostPasses = 30;
  constexpr float kInfinity = std::numeric_limits<float>::infinity();
  const float most = row.scale[row.diagonal];
  float &level = row.level, &threshold = row.threshold;
  float low = -kInfinity, high = kInfinity, reach = 0.02f / most;
  int pass = 0;
  while (++pass < kMostPasses) {
    const RowSums sums = row_sums(row, level, threshold);
    const float surplus = sums.entries - row.partners * level;
    const float slope = row.stiffness * level - row.pull - row.partners * threshold - sums.excess;
    if (level == 0 && slope >= 0) break;
    const float curvature = row.stiffness + sums.rigid, coupling = sums.full - row.partners;
    const float tolerance = 0.002f * level + 1e-6f * most;

    // The best level for this threshold, and the surplus that it would leave.
    const float wanted = level - slope / curvature;
    const float settled = std::clamp(wanted, 0.0f, most);
    const bool is_settled = std::abs(settled - level) <= tolerance;
    if (!is_settled && pass > kBoldPasses) {
      level = settled;
      continue;
    }
    const bool is_pinned = wanted > most;
    const float left = surplus + coupling * ((is_pinned ? most : wanted) - level);
    if (is_settled && pass > kBoldPasses) (left > 0 ? low : high) = threshold;

    const float rate = sums.free + (is_pinned ? 0 : coupling * coupling / curvature);
    float next = threshold;
    if (rate > 0) {
      next += left / rate;
    } else if (coupling != 0) {
      next += std::copysign(reach *= 2, left);
    }
    if (const float rim = (high - low) / 16; rim < kInfinity) {
      if (!(low + rim < next && next < high - rim)) next = (low + high) / 2;
    }
    const float moved = next - threshold;
    const float next_level = std::clamp(wanted - coupling * moved / curvature, 0.0f, most);
    const bool is_done = std::abs(next_level - level) <= tolerance &&
                         std::abs(moved) * row.weight[row.diagonal] <= tolerance;
    level = next_level;
    threshold = next;
    if (is_done) break;
  }
  return pass;
}

inline int step_row(RowStep& step) {
  RowStep row = step;  // A copy, which the stores below cannot alias.
  constexpr float kNever = -1e15f;
  Words bit;
  for (int i = 0; i < kFloats; ++i) bit[i] = 1u << i;
  const Floats zero{}, cost = zero + row.missing_cost;
  for (int j = 0; j < row.length; j += kFloats) {
    const Floats charged = row.costs ? cost * lanes(row.costs + j)
                           : (bit & (row.missing[j >> 5] >> (j & 31))) == bit ? cost
                                                                              : zero;
    const Floats reflected = 2 * lanes(row.primal + j) - lanes(row.iterate + j);
    lanes(row.scratch + j) = reflected * lanes(row.scale + j) - charged;
  }
  if (row.rebate) {
    for (int j = 0; j < row.length; j += kFloats) lanes(row.scratch + j) += lanes(row.rebate + j);
  }
  std::fill(row.scratch + row.length, row.scratch + padded(row.length), kNever);
  row.scratch[row.diagonal] = kNever;

  const int passes = solve_row(row);

  const Floats top = zero + row.level;
  for (int j = 0; j < row.length; j += kFloats) {
    const Floats entry = (lanes(row.scratch + j) - row.threshold) * lanes(row.weight + j);
    const Floats projected = smaller(larger(entry, zero), top) * lanes(row.scale + j);
    lanes(row.iterate + j) += row.relaxation * (projected - lanes(row.primal + j));
    lanes(row.scratch + j) = projected;
    if (row.rebate) lanes(row.rebate + j) = projected;
  }
  row.iterate[row.diagonal] += row.relaxation * row.level * row.scale[row.diagonal];
  step = row;
  return passes;
}
