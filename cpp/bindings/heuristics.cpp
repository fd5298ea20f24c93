// The heuristics that run outside the pool.
#include "bindings/arrays.hpp"
#include "heuristics/penalties.hpp"

namespace qc {

void bind_heuristics(nb::module_& module) {
  using namespace nb::literals;

  module.def(
      "search_with_penalties",
      [](ArrayIn<Count> offsets, ArrayIn<Vertex> targets, Vertex count, Incumbents& incumbents,
         Count effort, std::uint64_t seed, const StopFlag& stop) {
        Meter meter(effort, stop);
        search_with_penalties({span_of(offsets), span_of(targets)}, count, seed, incumbents, meter);
      },
      "offsets"_a, "targets"_a, "count"_a, "incumbents"_a, "effort"_a, "seed"_a, "stop"_a,
      WithoutGil());
}

}  // namespace qc
