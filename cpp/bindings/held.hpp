// The searches' working memory as Python holds it.
#pragma once

#include "bindings/arrays.hpp"
#include "heuristics/scout.hpp"
#include "search/searcher.hpp"

namespace qc {

// Keeps the arrays alive for as long as a worker reads them.
struct HeldRanked {
  ArrayIn<Count> offsets;
  ArrayIn<Vertex> targets, inner_degrees;

  Ranked view() const { return {{span_of(offsets), span_of(targets)}, span_of(inner_degrees)}; }
};

struct HeldSearcher {
  HeldRanked graph;
  ArrayIn<Vertex> ego_cores;
  std::unique_ptr<Searcher> searcher;
};

struct HeldScout {
  HeldRanked graph;
  std::unique_ptr<Scout> scout;
};

}  // namespace qc
