// The incumbent block, and the primal heuristics that improve it.
#pragma once

#include "blocks/alternation.hpp"
#include "blocks/shapes.hpp"

namespace qc::blocks {

// Rows are vertices of their side's graph. The incumbent is in the original vertices.
class Primal {
 public:
  // Unless it `polishes`, it does not look near a block that it is offered.
  Primal(const Shapes& shapes, bool polishes, std::uint64_t seed, const StopFlag& stop)
      : shapes_(shapes), polishes_(polishes), seed_(seed), meter_(0, stop) {}

  void add_side(int side, const OrientedGraph& graph);
  const OrientedGraph& graph(int side) const { return sides_[side]->graph; }

  const std::vector<Vertex>& best() const { return best_; }
  Count value() const { return value_; }
  Count effort() const { return meter_.effort(); }
  // The incumbent's members on this side.
  const std::vector<Vertex>& best_rows(int side);

  // Keeps a block that is known to qualify, if it is better.
  void offer(std::vector<Vertex> originals, Count value);
  // The same for what the search of a goal found. It also looks for more near those rows.
  void offer_found(const Goal& goal, std::vector<Vertex> block);
  // Keeps the best block of these rows if it is better, and looks for more near it.
  void offer_rows(int side, const std::vector<Vertex>& rows);

  // A dense block of this shape near these rows.
  Block fit(int side, std::vector<Vertex> rows, int height, int width);

  // Grows blocks from one start after another, for about this much effort. The exact searches have
  // had `exact_effort`.
  void climb(Count effort, Count exact_effort);

 private:
  struct Side {
    OrientedGraph graph;
    Alternation alternation;
    Completion completion;
    std::optional<std::vector<Vertex>> best_rows{};
    std::vector<Vertex> by_core{};  // the free rows
    Count degree_turns = 0, core_turns = 0;
  };

  Vertex next_start(Side& side, Count exact_effort);
  void climb_from(int side, Vertex start);
  bool attempt(int side, std::vector<Vertex>& rows, int height);
  bool complete(int side, const std::vector<Vertex>& rows);
  void polish();

  const Shapes shapes_;
  const bool polishes_;
  const std::uint64_t seed_;
  Meter meter_;
  std::array<std::optional<Side>, 2> sides_;
  std::vector<int> turns_;    // the sides, with the next to climb first
  std::vector<Vertex> best_;  // in rising order
  Count value_ = -1;          // a block may have no edges
  std::optional<std::pair<int, std::vector<Vertex>>> unpolished_;  // the incumbent's side and rows
};

}  // namespace qc::blocks
