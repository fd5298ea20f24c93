// A relaxation's step for the multipliers of one row's cells. Compiled for each instruction set.

namespace blocks {

// Each multiplier rises while its inequality fails, as in the augmented Lagrangian method. The net
// costs look one such step further ahead. On entry `net` holds the cells' products. The row's toll
// in each net cost is written to `of_row`, and the column's is added to `of_columns`.
inline void step_multipliers(int count, float row_share, const float* __restrict column_shares,
                             const float* __restrict costs, float* __restrict net,
                             float* __restrict rebates, float* __restrict row_tolls,
                             float* __restrict column_tolls, float* __restrict of_row,
                             float* __restrict of_columns) {
  constexpr float kRebateRate = 1, kTollRate = 1.5;  // with more, the vectors swing
  const auto step = [](float& multiplier, float change) {
    const auto positive = [](float value) { return (value + std::abs(value)) / 2; };
    multiplier = positive(multiplier + change);
    return positive(multiplier + change);
  };
  for (int j = 0; j < count; ++j) {
    const float product = net[j], rebate = step(rebates[j], -kRebateRate * product);
    const float row_toll = step(row_tolls[j], kTollRate * (product - row_share));
    const float column_toll = step(column_tolls[j], kTollRate * (product - column_shares[j]));
    net[j] = costs[j] - rebate + row_toll + column_toll;
    of_row[j] = row_toll, of_columns[j] += column_toll;
  }
}

}  // namespace blocks
