#include "weighted/searcher.hpp"

#include <cstring>
#include <functional>
#include <limits>
#include <numeric>
#include <optional>
#include <random>
#include <utility>

#include "common/bits.hpp"
#include "weighted/list_node.hpp"
#include "weighted/shares.hpp"

#define QC_EACH_PATH "weighted/all.hpp"
#include "simd/each_path.hpp"

namespace qc::weighted {

std::unique_ptr<Searcher> make_searcher(const Graph& graph, Path path) {
  return QC_ON_PATH(path, weighted::make_kernel)(graph);
}

std::unique_ptr<Scout> make_scout(const Graph& graph, Path path) {
  return QC_ON_PATH(path, weighted::make_local_search)(graph);
}

}  // namespace qc::weighted
