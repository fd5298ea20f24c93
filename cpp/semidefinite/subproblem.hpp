// A node of the search, and the combinatorial rules that shrink it.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "graph/csr.hpp"
#include "semidefinite/matrix.hpp"

namespace qc::semidefinite {

// Parallel to a graph's targets, if it has any weights. A pair misses kFullWeight less its weight.
using Weights = std::optional<std::span<const int32_t>>;
inline constexpr int32_t kFullWeight = 1'000'000;

enum class Fate : uint8_t { open, taken, dropped };
using Fates = std::vector<Fate>;

// The positions that have this fate, in order.
std::vector<int> having(const Fates& fates, Fate fate);

// Candidates are known by their positions in `candidates`.
struct Subproblem {
  std::vector<Vertex> chosen;
  std::vector<Vertex> candidates;
  int needed = 0;                    // how many candidates must still be taken
  Count missing = 0;                 // among the chosen
  std::vector<Count> misses_chosen;  // by each candidate
  Count step = 1;                    // what any two sets miss differs by a multiple of this
  // What the relaxation and its bounds count as one edge. A power of two, so scaling is exact.
  double edge = 1;

  Subproblem(const Csr& graph, std::vector<Vertex> members, std::vector<Vertex> others, int size,
             Weights weights = {});
  // What is left of `parent` once its candidates have met these fates.
  Subproblem(const Subproblem& parent, const Fates& fates);

  int count() const { return static_cast<int>(candidates.size()); }
  bool is_weighted() const { return edge != 1; }
  // Without weights: bit j is set if j is another candidate, with no edge to i.
  const uint32_t* misses(int i) const { return bits_.data() + size_t(i) * words_; }
  bool misses(int i, int j) const { return misses(i)[j >> 5] >> (j & 31) & 1; }
  // With weights: what i misses with each candidate, aligned and padded with zeros.
  const int32_t* costs(int i) const { return costs_.data() + size_t(i) * padded(count()); }
  // Adds `sign` times what i misses with each candidate.
  void add_row(int i, int sign, std::vector<Count>& totals) const;

  // The most that a set can miss within this budget, in edges.
  double allowance(Count budget) const;
  // The least that a set can miss, if it misses at least so many edges.
  Count rounded_up(double edges) const;

  // Drops candidates that would miss more than `cap`. Returns whether there were any.
  bool peel(Count cap, Fates& fates) const;
  // Drops every candidate that `pivot` can replace in any set at no loss.
  void drop_dominated(int pivot, Fates& fates) const;

 private:
  void read_edges(const Csr& graph, const std::vector<int>& position);
  void read_weights(const Csr& graph, Weights weights, const std::vector<int>& position);
  bool peel_by_degree(Count cap, Fates& fates) const;
  bool peel_by_weight(Count cap, Fates& fates) const;
  Count most_lost(int pivot, int v) const;

  int words_ = 0;
  std::vector<uint32_t> bits_;
  Aligned<int32_t> costs_;
};

}  // namespace qc::semidefinite
