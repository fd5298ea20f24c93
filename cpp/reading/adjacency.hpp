// From edges in any order, with loops and repeats, to sorted adjacency lists. The caller allocates
// the large arrays. A call that was stopped leaves them with no meaning.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "common/stop.hpp"
#include "graph/csr.hpp"

namespace qc {

// One end of each edge, in blocks that are short enough to poll the stop flag between them.
using EndBlocks = std::vector<std::span<Vertex>>;

struct Dropped {
  Count loops = 0;
  Count repeats = 0;   // of an earlier pair, in the same order
  Count reversed = 0;  // pairs that came in both orders
};

// Replaces each code (see scan.hpp) by its rank, and returns the distinct codes by rank: plain
// integers in rising order, then names in the order of their numbers.
std::vector<std::int32_t> rank_codes(const EndBlocks& blocks, const StopFlag& stop);

// Lists each vertex's smaller neighbours, sorted and distinct. `offsets` comes zeroed, with a place
// for each vertex and one more, and `lower` has a place for each edge given.
// Throws std::out_of_range for an end that is no vertex.
Dropped list_lower_neighbours(const EndBlocks& firsts, const EndBlocks& seconds,
                              std::span<Count> offsets, std::span<Vertex> lower,
                              const StopFlag& stop);

// Completes those lists with the larger neighbours. `offsets` comes zeroed.
void mirror(Csr lower, std::span<Count> offsets, std::span<Vertex> targets, const StopFlag& stop);

// Raises the value of each arc from us[i] to vs[i] to at least given[i]. `values` has a place for
// each of the graph's targets. A pair that is no arc is passed over.
void raise_arcs(Csr graph, std::span<const Vertex> us, std::span<const Vertex> vs,
                std::span<const std::int32_t> given, std::span<std::int32_t> values);

}  // namespace qc
