// The semidefinite step: a lower bound on a node's missing edges that is linear in its candidates.
#pragma once

#include "node.hpp"

namespace checker {

// Everything is counted in units of 1/scale of an edge. With these limits a pair's weight is below
// 2³⁴, a candidate's cost below 2⁴⁷, and every sum below 2⁶¹.
constexpr int kMostCandidates = 1 << 12;
constexpr Number kMostScale = 1 << 30, kMostSquare = (1 << 30) - 1, kMostThreshold = 1LL << 32;
constexpr Number kWholeShare = 127;

class LinearBound {
 public:
  // With x the candidates that are taken, and any L, |Lᵀx|² ≥ 0 may be taken off the missing edges.
  // And as r are taken, Σ (t_i + t_j)·x_i·x_j over the pairs is (r − 1)·Σ t_i·x_i for any t.
  LinearBound(const Node& node, Input& input) : need_(node.need[kNear] + node.need[kFar]) {
    for (int i = 0; i < node.size(); ++i) {
      if (node.is_candidate(i)) candidates_.push_back(i);
    }
    const int n = static_cast<int>(candidates_.size());
    require(n <= kMostCandidates, "a semidefinite step has too many candidates");
    scale_ = input.number(1, kMostScale, "a scale");
    constant_ = scale_ * node.missing;
    std::vector<std::vector<Small>> factor(n);
    std::vector<Number> threshold(n);
    for (int i = 0; i < n; ++i) {
      threshold[i] = input.signed_number(kMostThreshold, "a threshold");
      Number square = 0;
      for (int k = 0; k <= i; ++k) {
        factor[i].push_back(input.signed_number(32767, "an entry of a factor"));
        square += factor[i][k] * factor[i][k];
      }
      require(square <= kMostSquare, "a row of a factor is too long");
      const int v = candidates_[i];
      cost_.push_back(scale_ * node.misses[kMember][v] - square + (need_ - 1) * threshold[i]);
      for (int j = 0; j < i; ++j) {
        const Number missed = scale_ * node.matrix->row(v)[candidates_[j]];
        weight_.push_back(missed - 2 * dot(factor[j], factor[i]) - threshold[i] - threshold[j]);
        share_.push_back(input.number(0, kWholeShare, "a share"));
        const Pair linear = pair(i, j);
        cost_[i] += linear.own, cost_[j] += linear.other, constant_ += linear.constant;
      }
      input.spend(i * i / 8);
    }
  }

  bool refutes(Number budget) const { return constant_ + cheapest(cost_, need_) > scale_ * budget; }

  // The same for the sets that take the candidate at `position`, or that do not. The pairs that
  // hold it are then linear as they stand, and so are counted exactly.
  bool refutes(int position, bool taken, Number budget) const {
    const int i = static_cast<int>(std::ranges::find(candidates_, position) - candidates_.begin());
    Number constant = constant_ + taken * cost_[i];
    std::vector<Number> costs;
    for (int j = 0; j < std::ssize(cost_); ++j) {
      if (j == i) continue;
      const Pair linear = pair(i, j);
      constant -= taken * linear.own + linear.constant;
      costs.push_back(cost_[j] - linear.other + taken * linear.weight);
    }
    return constant + cheapest(std::move(costs), need_ - taken) > scale_ * budget;
  }

 private:
  // weight·x_i·x_j ≥ own·x_i + other·x_j + constant, where each x is 0 or 1.
  struct Pair {
    Number weight, own, other, constant;
  };

  // x_i·x_j is at least 0 and x_i + x_j − 1, and at most x_i and x_j. The share mixes each two.
  Pair pair(int i, int j) const {
    const int at = std::max(i, j) * (std::max(i, j) - 1) / 2 + std::min(i, j);
    const Number weight = weight_[at], part = weight * share_[at] / kWholeShare;
    if (weight >= 0) return {weight, part, part, -part};
    return i > j ? Pair{weight, part, weight - part, 0} : Pair{weight, weight - part, part, 0};
  }

  // By Cauchy and Schwarz, no partial sum passes kMostSquare.
  static Number dot(const std::vector<Small>& shorter, const std::vector<Small>& longer) {
    return std::inner_product(shorter.begin(), shorter.end(), longer.begin(), std::int32_t{0});
  }

  static Number cheapest(std::vector<Number> costs, int count) {
    std::ranges::nth_element(costs, costs.begin() + count);
    return std::accumulate(costs.begin(), costs.begin() + count, Number{0});
  }

  int need_;  // after propagation, more than none of the candidates and fewer than all
  Number scale_, constant_;
  std::vector<int> candidates_;
  std::vector<Number> cost_, weight_;
  std::vector<std::uint8_t> share_;
};

}  // namespace checker
