// A semidefinite bound on what the blocks of one shape miss. See docs/inside/blocks.md.
#pragma once

#include <vector>

#include "blocks/terms.hpp"
#include "common/meter.hpp"
#include "semidefinite/kernels.hpp"

namespace qc::blocks {

// Let x and y be the 0/1 vectors of a block's two sides, and C hold 1 for each missing edge, so
// that the block misses xᵀCy. The relaxation replaces each 0 or 1 by a vector on a sphere through
// those two, and keeps the sum of each side. It also keeps every product xᵢyⱼ from being negative,
// by a *rebate* on the cost of that cell, and from passing xᵢ or yⱼ, by a *toll* for each. A vertex
// in the block is refunded the tolls of all its cells.
//
// The search for good multipliers is inexact, and only `certifies` has to be right.
class Relaxation {
 public:
  // Do all blocks of `height` rows and `width` columns miss more than `budget`? It takes no notice
  // of which vertices are required.
  Relaxation(const Csr& graph, Layout layout, int height, int width, Count budget,
             InstructionSet instructions, const StopFlag& stop);

  // Works for about this much effort, unless it comes to a verdict.
  void advance(Count effort);

  bool is_open() const { return verdict_ == Verdict::kOpen; }
  bool refutes() const { return verdict_ == Verdict::kRefuted; }
  Count effort() const { return meter_.effort(); }

 private:
  using Matrix = semidefinite::Matrix;
  enum class Verdict { kOpen, kRefuted, kFailed };

  struct Side {
    int size = 0;                  // how many a block takes
    std::vector<Vertex> vertices;  // of the core
    Count weak_cost = 0;           // the least that one outside the core misses, as it is peeled
    Count stand_ins = 0;           // for those; they come after the vertices
    Matrix vectors, gains;         // a column for each of the above
    std::vector<float> threshold;  // the multiplier of the side's sum
    std::vector<float> pulls;      // the multiplier of each sphere
    std::vector<float> refunds;    // of each vertex's tolls

    int count() const { return std::ssize(vertices) + stand_ins; }
  };

  void set_costs(const Csr& graph);
  void begin(Side& side, const Side& facing);
  void alternate(const Matrix& from, float damping, float tolerance);
  void respond(Side& side, float damping, float tolerance);
  void step();
  void refund_mean_tolls();
  void review();
  bool is_refuted();
  bool certifies(double surplus);

  const Count budget_;
  const InstructionSet instructions_;
  const semidefinite::Kernels kernels_;
  Meter meter_;
  Side rows_, columns_;  // here the rows are the side with fewer to choose from
  Matrix costs_, rebates_, net_costs_;
  Matrix row_tolls_, column_tolls_;
  // The multipliers chase the vectors, so their mean over recent steps gives a much better bound.
  Matrix mean_net_costs_, mean_row_tolls_;
  int steps_ = 0;
  double value_ = 0, reviewed_value_ = 0;  // what the vectors miss: now, and at the last review
  Verdict verdict_ = Verdict::kOpen;
};

}  // namespace qc::blocks
