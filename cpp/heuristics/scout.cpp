#include "heuristics/scout.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <random>
#include <utility>

#include "common/bits.hpp"
#include "graph/trimming.hpp"

#define QC_EACH_PATH "heuristics/local_search.hpp"
#include "simd/each_path.hpp"

namespace qc {

std::unique_ptr<Scout> make_scout(const Ranked& graph, Path path) {
  return QC_ON_PATH(path, make_local_search)(graph);
}

}  // namespace qc
