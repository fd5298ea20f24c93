#include "blocks/searcher.hpp"

#include <deque>
#include <limits>
#include <numeric>
#include <tuple>

#include "blocks/completion.hpp"
#include "blocks/ego.hpp"
#include "blocks/limits.hpp"
#include "blocks/overlaps.hpp"
#include "common/bits.hpp"
#include "search/depth_first.hpp"

#define QC_EACH_SET "blocks/kernel.hpp"
#include "simd/each_set.hpp"
#undef QC_EACH_SET

namespace qc::blocks {

std::unique_ptr<Searcher> make_searcher(const Csr& graph, InstructionSet instructions) {
  return QC_ON_SET(instructions, blocks::make_kernel)(graph);
}

}  // namespace qc::blocks
