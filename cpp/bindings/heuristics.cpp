// The heuristics that run outside the pool.
#include <nanobind/stl/function.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "bindings/arrays.hpp"
#include "heuristics/greedy_groups.hpp"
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

  // It reads the arrays that it is given, so they are not converted, and are kept alive.
  nb::class_<GreedyGroups>(module, "GreedyGroups")
      .def(
          "__init__",
          [](GreedyGroups* self, ArrayIn<Count> offsets, ArrayIn<Vertex> targets,
             ArrayIn<std::int32_t> weights, Count unit, Count strong, int min_size, bool overlap,
             bool connected, std::function<GreedyGroups::Limits(int)> limits) {
            new (self)
                GreedyGroups({span_of(offsets), span_of(targets)}, span_of(weights),
                             {unit, strong, min_size, overlap, connected, std::move(limits)});
          },
          "offsets"_a.noconvert(), "targets"_a.noconvert(), "weights"_a.noconvert(), "unit"_a,
          "strong"_a, "min_size"_a, "overlap"_a, "connected"_a, "limits"_a, nb::keep_alive<1, 2>(),
          nb::keep_alive<1, 3>(), nb::keep_alive<1, 4>())
      .def(
          "take", [](GreedyGroups& self, const std::vector<Vertex>& group) { self.take(group); },
          "group"_a)
      .def("next", &GreedyGroups::next, "stop"_a, WithoutGil());
}

}  // namespace qc
