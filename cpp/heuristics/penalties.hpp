// Local search with vertex penalties: DLS-MC (Pullan and Hoos 2006), carried over to quasi-cliques.
#pragma once

#include <cstdint>

#include "common/meter.hpp"
#include "graph/csr.hpp"
#include "heuristics/incumbents.hpp"

namespace qc {

// Tabu search drifts to the vertices of high degree, and so misses a group of low degrees. Here,
// ties go to the vertex that has been in the fewest recent sets. It searches the first `count`
// vertices, on a matrix of bytes, until the meter is spent.
void search_with_penalties(const Csr& graph, Vertex count, std::uint64_t seed,
                           Incumbents& incumbents, Meter& meter);

}  // namespace qc
