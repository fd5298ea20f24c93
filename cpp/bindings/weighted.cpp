// A weighted graph, which gives the same `Searcher` and `Scout` as a plain one has.
#include <nanobind/stl/tuple.h>

#include <tuple>

#include "bindings/held.hpp"
#include "weighted/demand.hpp"
#include "weighted/searcher.hpp"

namespace qc {
namespace {

using namespace nb::literals;
using weighted::Weight;

struct HeldGraph {
  ArrayIn<Count> offsets;
  ArrayIn<Vertex> targets;
  ArrayIn<Weight> weights;
  weighted::Graph graph;
};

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

  nb::class_<HeldGraph>(module, "WeightedGraph")
      .def(
          "__init__",
          [](HeldGraph* self, ArrayIn<Count> offsets, ArrayIn<Vertex> targets,
             ArrayIn<Weight> weights, Vertex least_core, const StopFlag& stop) {
            auto graph = [&] {
              nb::gil_scoped_release released;
              return weighted::Graph({span_of(offsets), span_of(targets)}, span_of(weights),
                                     least_core, stop);
            }();
            new (self) HeldGraph{offsets, targets, weights, std::move(graph)};
          },
          "offsets"_a, "targets"_a, "weights"_a, "least_core"_a, "stop"_a)
      .def(
          "core_branch",
          [](const HeldGraph& self, int size) {
            const Branch whole = weighted::CoreBranch{}.branch(self.graph, size);
            return std::tuple(whole.root, whole.strangers);
          },
          "size"_a)
      .def(
          "greatest_strength",
          [](const HeldGraph& self, int edges) { return self.graph.top(edges); }, "edges"_a)
      .def(
          "searcher",
          [](const HeldGraph& self, Path path) {
            return HeldSearcher{{}, {}, weighted::make_searcher(self.graph, path)};
          },
          "path"_a, nb::keep_alive<0, 1>())
      .def(
          "scout",
          [](const HeldGraph& self, Path path) {
            return HeldScout{{}, weighted::make_scout(self.graph, path)};
          },
          "path"_a, nb::keep_alive<0, 1>());
}

}  // namespace qc
