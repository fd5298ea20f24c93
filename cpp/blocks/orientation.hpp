// A two-sided graph, numbered as a `Layout` says. These rankings have no inner degrees.
#pragma once

#include "blocks/terms.hpp"
#include "graph/ranking.hpp"

namespace qc::blocks {

// Orders the vertices by their `groups`, from 0 to 3, and then by falling degree. The `degrees` are
// those of `core_degrees`, and the vertices outside that core are left out.
Ranking oriented(const Csr& graph, std::span<const std::int8_t> groups,
                 std::span<const Vertex> degrees);

// The same graph with its columns for rows. Its `original` holds the numbers of `graph`.
Ranking transposed(const Csr& graph, Layout layout);

}  // namespace qc::blocks
