#include "semidefinite/triangles.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace qc::semidefinite {
namespace {

constexpr float kLeastDoubt = 0.03f;  // nearer to 0 or 1, a corner says no more than the polytope
constexpr float kLeastViolation = 0.03f;  // smaller ones mostly pass as the splitting converges
constexpr int kMostSearched = 200;        // corners a round: the search is cubic in them
constexpr int kNewPerCorner = 6;          // triangles a round: most of any more would stay idle
constexpr int kMostCorners = 300;         // beyond these no new ones come, as U is dense among them
constexpr size_t kMostTriangles = 50'000;

// The candidates whose shares are furthest from 0 and 1.
std::vector<int> fractional(const std::vector<float>& share, const Corners& old) {
  std::vector<int> corners;
  const auto doubt = [&](int i) { return std::min(share[i], 1 - share[i]); };
  for (int i = 0; i < std::ssize(share); ++i) {
    if (doubt(i) > kLeastDoubt && (old.size() < kMostCorners || old.place[i] >= 0))
      corners.push_back(i);
  }
  if (std::ssize(corners) > kMostSearched) {
    std::ranges::nth_element(corners, corners.begin() + kMostSearched, std::greater{}, doubt);
    corners.resize(kMostSearched);
    std::ranges::sort(corners);
  }
  return corners;
}

Matrix distances_among(const std::vector<int>& corners, const Matrix& factor, Work& work) {
  const int m = static_cast<int>(corners.size());
  const Matrix part = pick_columns(factor, corners);
  Matrix result(m, m);
  work.combine({part.values.data(), 1, part.stride}, part, result);
  std::vector<float> diagonal(m);
  for (int i = 0; i < m; ++i) diagonal[i] = result[i][i];
  for (int i = 0; i < m; ++i) {
    for (int j = 0; j < m; ++j) result[i][j] = diagonal[i] + diagonal[j] - 2 * result[i][j];
  }
  return result;
}

// The inequality on i < j < k that comes nearest to failing, given the sides opposite to each.
Triangle tightest(int16_t i, int16_t j, int16_t k, float jk, float ik, float ij) {
  const float longest = std::max({jk, ik, ij});
  if (jk + ik + ij > 1 + longest) return {i, j, k, 1};
  return longest == ij   ? Triangle{i, j, k, -1}
         : longest == ik ? Triangle{i, k, j, -1}
                         : Triangle{j, k, i, -1};
}

// A set of triangles that may take a new one for an old one, and never the reverse.
class Seen {
 public:
  explicit Seen(size_t count) : marks_(std::bit_ceil(32 * count + 2)) {}

  bool insert(const Triangle& t) {
    const uint64_t key =
        uint64_t(t.a) << 40 | uint64_t(t.b) << 24 | uint64_t(t.c) << 8 | (t.sign > 0);
    auto mark = marks_[key * 0x9e3779b97f4a7c15 >> (64 - std::countr_zero(marks_.size()))];
    if (mark) return false;
    mark = true;
    return true;
  }

 private:
  std::vector<bool> marks_;
};

}  // namespace

void separate(std::vector<Triangle>& triangles, const Matrix& factor,
              const std::vector<float>& share, Work& work) {
  std::erase_if(triangles, [](const Triangle& t) { return !(t.multiplier > 0); });
  const std::vector<int> corners = fractional(share, Corners(triangles, factor.columns));
  const int m = static_cast<int>(corners.size());
  if (m < 3 || factor.rows == 0) return;
  const Matrix distances = distances_among(corners, factor, work);
  std::vector<Violation> found;
  work.kernels.find_violations(distances, kLeastViolation, found);
  work.nanoseconds += m * m * (8 + 0.05 * m);

  const size_t most =
      std::min({found.size(), size_t(kNewPerCorner * m), kMostTriangles - triangles.size()});
  std::ranges::nth_element(found, found.begin() + most, std::greater{}, &Violation::amount);
  found.resize(most);
  Seen seen(triangles.size() + most);
  for (const Triangle& t : triangles) seen.insert(t);
  for (const auto [amount, i, j, k] : found) {
    const Triangle t = tightest(corners[i], corners[j], corners[k], distances[j][k],
                                distances[i][k], distances[i][j]);
    if (seen.insert(t)) triangles.push_back(t);
  }
  work.nanoseconds += 20.0 * triangles.size();
}

Corners::Corners(const std::vector<Triangle>& triangles, int count) : place(count, -1) {
  for (const Triangle& t : triangles) place[t.a] = place[t.b] = place[t.c] = 0;
  for (int i = 0; i < count; ++i) {
    if (place[i] < 0) continue;
    place[i] = size();
    list.push_back(i);
  }
}

// Each multiplier is cut to 30 bits of one grid, so that the sums of them all are exact.
TriangleSums::TriangleSums(const std::vector<Triangle>& triangles, int count)
    : corners(triangles, count), entries(corners.size() * corners.size()) {
  static_assert(kMostTriangles < 1 << 22);
  const auto add = [&](int i, int j, double amount) {
    const int row = corners.place[i], column = corners.place[j];
    entries[column * corners.size() + row] = entries[row * corners.size() + column] += amount;
  };
  for (const Triangle& t : triangles) {
    if (!(t.multiplier > 0)) continue;
    const double multiplier = static_cast<int>(std::min(t.multiplier, 0x1p10f) * 0x1p20f) * 0x1p-20;
    add(t.a, t.b, multiplier);
    add(t.a, t.c, t.sign * multiplier);
    add(t.b, t.c, t.sign * multiplier);
    limit += (1 + t.sign) * multiplier;
  }
  for (double entry : entries) largest = std::max(largest, std::abs(entry));
}

void TriangleSums::add_row(int i, double sign, double* to) const {
  if (corners.place[i] < 0) return;
  const double* row = entries.data() + corners.place[i] * corners.size();
  for (int k = 0; k < corners.size(); ++k) to[corners.list[k]] += sign * row[k];
}

TriangleSteps::TriangleSteps(std::vector<Triangle>& triangles, const float* inverse_scale,
                             int count)
    : triangles_(triangles), corners_(triangles, count), rows_(corners_.size(), count) {
  std::vector<int> known(corners_.size() * corners_.size(), -1);
  const auto side = [&](int16_t i, int16_t j, float multiplier) {
    int& index =
        known[corners_.place[std::min(i, j)] * corners_.size() + corners_.place[std::max(i, j)]];
    if (index < 0) {
      index = static_cast<int>(sides_.size());
      const float inverse = inverse_scale[i] * inverse_scale[j];
      sides_.push_back({i, j, inverse, 0});
      distances_.push_back({0, 0, 2 * inverse * inverse});
    }
    sides_[index].sum += multiplier;
    return index;
  };
  for (const Triangle& t : triangles) {
    const int ab = side(t.a, t.b, t.multiplier);
    const int ac = side(t.a, t.c, t.sign * t.multiplier),
              bc = side(t.b, t.c, t.sign * t.multiplier);
    sides_of_.push_back(
        {ab, ac, bc, 1 / (distances_[ab].give + distances_[ac].give + distances_[bc].give)});
  }
}

void TriangleSteps::step(const std::vector<float>& share, Work& work) {
  for (size_t e = 0; e < sides_.size(); ++e) {
    const auto [i, j, inverse_scale, sum] = sides_[e];
    const float both = rows_[corners_.place[i]][j] + rows_[corners_.place[j]][i];
    distances_[e].before = distances_[e].now = share[i] + share[j] - both * inverse_scale;
  }
  for (size_t c = 0; c < triangles_.size(); ++c) {
    Triangle& t = triangles_[c];
    const Sides sides = sides_of_[c];
    Distance &ab = distances_[sides.ab], &ac = distances_[sides.ac], &bc = distances_[sides.bc];
    const float sign = t.sign;
    const float violation = ab.now - 1 + sign * (ac.now + bc.now - 1);
    const float change = std::max(-t.multiplier, sides.rate * violation);
    t.multiplier += change;
    ab.now -= change * ab.give;
    ac.now -= sign * change * ac.give;
    bc.now -= sign * change * bc.give;
  }
  for (size_t e = 0; e < sides_.size(); ++e) {
    sides_[e].sum += (distances_[e].before - distances_[e].now) / distances_[e].give;
  }
  work.nanoseconds += 4.0 * triangles_.size() + 5.0 * sides_.size();
}

void TriangleSteps::charge(float* costs) const {
  for (const Side side : sides_) {
    costs[side.i] += side.sum;
    costs[side.j] += side.sum;
  }
}

void TriangleSteps::add_to(Matrix& matrix, float sign) const {
  for (const auto [i, j, inverse_scale, sum] : sides_) {
    matrix[i][j] += sign * sum;
    matrix[j][i] += sign * sum;
  }
}

void TriangleSteps::add_scaled_to(Matrix& matrix) const {
  for (const auto [i, j, inverse_scale, sum] : sides_)
    matrix[j][i] = matrix[i][j] += sum * inverse_scale;
}

}  // namespace qc::semidefinite
