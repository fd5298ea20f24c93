// A weighted graph, as a workspace takes it.
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <tuple>

#include "bindings/arrays.hpp"
#include "bindings/plain.hpp"
#include "weighted/series.hpp"
#include "weighted/strong_core.hpp"

namespace qc {
namespace {

using namespace nb::literals;
using weighted::Weight;

}  // namespace

void bind_weighted(nb::module_& module) {
  module.def(
      "renumber",
      [](ArrayIn<Count> offsets, ArrayIn<Vertex> targets, ArrayIn<Weight> weights,
         ArrayIn<Vertex> original, const StopFlag& stop) {
        weighted::Lists lists;
        {
          nb::gil_scoped_release released;
          lists = weighted::renumber({span_of(offsets), span_of(targets)}, span_of(weights),
                                     span_of(original), stop);
        }
        return std::tuple(to_array(std::move(lists.offsets)), to_array(std::move(lists.targets)),
                          to_array(std::move(lists.weights)));
      },
      "offsets"_a, "targets"_a, "weights"_a, "original"_a, "stop"_a);

  // It reads the arrays that it is given, so they are not converted, and are kept alive.
  nb::class_<weighted::Graph>(module, "WeightedGraph")
      .def(
          "__init__",
          [](weighted::Graph* self, ArrayIn<Count> offsets, ArrayIn<Vertex> targets,
             ArrayIn<Weight> weights, Vertex least_core, const StopFlag& stop) {
            const nb::gil_scoped_release released;
            new (self) weighted::Graph({span_of(offsets), span_of(targets)}, span_of(weights),
                                       least_core, stop);
          },
          "offsets"_a.noconvert(), "targets"_a.noconvert(), "weights"_a.noconvert(), "least_core"_a,
          "stop"_a, nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>(), nb::keep_alive<1, 4>())
      .def(
          "greatest_strength",
          [](const weighted::Graph& self, int edges) { return self.top(edges); }, "edges"_a);

  using weighted::Series;
  nb::class_<Series>(module, "Series")
      .def(
          "__init__",
          [](Series* self, weighted::Graph& graph, bool overlap, const Params& params, Count first,
             Count a_search, Count a_group) {
            new (self) Series(graph, overlap, params, {first, a_search, a_group});
          },
          "graph"_a, "overlap"_a, "params"_a, "patience"_a, "a_search"_a, "a_group"_a,
          nb::keep_alive<1, 2>())
      .def(
          "take", [](Series& self, const std::vector<Vertex>& group) { self.take(group); },
          "group"_a)
      .def("begin", &Series::begin, "rung"_a, WithoutGil())
      .def("next", &Series::next, "stop"_a, WithoutGil())
      .def_prop_ro("is_broken", &Series::is_broken);

  module.def(
      "strong_core",
      [](ArrayIn<Count> offsets, ArrayIn<Vertex> targets, ArrayIn<weighted::Weight> weights,
         int count, Count least, const StopFlag& stop) {
        return weighted::strong_core({span_of(offsets), span_of(targets)}, span_of(weights), count,
                                     least, stop);
      },
      "offsets"_a, "targets"_a, "weights"_a, "count"_a, "least"_a, "stop"_a, WithoutGil());
}

}  // namespace qc
