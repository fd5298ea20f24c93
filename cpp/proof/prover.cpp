#include "proof/prover.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "common/bits.hpp"
#include "graph/trimming.hpp"
#include "search/rung.hpp"

#define QC_EACH_PATH "proof/roots.hpp"
#include "simd/each_path.hpp"
#undef QC_EACH_PATH

namespace qc::proof {

std::unique_ptr<Prover> make_prover(const Ranked& graph, std::span<const Vertex> ego_cores,
                                    Path path) {
  return QC_ON_PATH(path, make_root_prover)(graph, ego_cores);
}

Slice Sweep::advance(Prover& prover, const Rung& rung, Count effort, Count patience,
                     const StopFlag& stop) {
  Slice all;
  while (all.effort < effort && all.found.empty() && !stop.raised()) {
    if ((next = prover.next_root(rung, next, stride)) < 0) break;
    OpenRoot root;
    root.root = std::exchange(next, next - stride);
    Slice one = prover.advance(rung, root, patience, stop);
    all.effort += one.effort;
    all.found = std::move(one.found);
    all.missing = one.missing;
    if (root.done() && one.steps.bytes.empty()) continue;  // the checker needs no help with it
    Steps steps;
    steps.put(kRoot);
    steps.put(root.root);
    steps.bytes += one.steps.bytes;
    if (root.done()) {
      all.steps.bytes += steps.bytes;
    } else {
      hard.emplace_back(std::move(root), std::move(steps.bytes));
    }
  }
  return all;
}

}  // namespace qc::proof
