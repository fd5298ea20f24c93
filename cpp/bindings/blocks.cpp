// What the search for blocks needs beside its kernel: an order, lower bounds and heuristics.
#include <nanobind/stl/array.h>

#include "bindings/arrays.hpp"
#include "bindings/plain.hpp"
#include "blocks/alternation.hpp"
#include "blocks/core.hpp"
#include "blocks/lower_bounds.hpp"
#include "blocks/orientation.hpp"
#include "blocks/relaxation.hpp"
#include "engine/params.hpp"

namespace qc {
namespace {

using namespace nb::literals;
using Vertices = std::vector<Vertex>;

struct BlockHeuristics {
  blocks::Layout layout;
  blocks::Alternation alternation;
  blocks::Completion completion;
  Meter meter;
};

// The offsets, targets and original vertices of a ranking, which is made without the GIL.
template <class Make>
auto lists_of(Make make) {
  Ranking ranking;
  {
    const nb::gil_scoped_release released;
    ranking = make();
  }
  return std::tuple(to_array(std::move(ranking.offsets)), to_array(std::move(ranking.targets)),
                    to_array(std::move(ranking.original)));
}

}  // namespace

void bind_blocks(nb::module_& module) {
  using blocks::LowerBounds, blocks::Relaxation;
  module.def(
      "core_degrees",
      [](ArrayIn<Count> offsets, ArrayIn<Vertex> targets, ArrayIn<bool> is_right, Count left_links,
         Count right_links) {
        Vertices degrees;
        {
          const nb::gil_scoped_release released;
          const bool* const sides = is_right.data();
          const auto least = [=](Vertex v) { return sides[v] ? right_links : left_links; };
          degrees = blocks::core_degrees({span_of(offsets), span_of(targets)}, least);
        }
        return to_array(std::move(degrees));
      },
      "offsets"_a, "targets"_a, "is_right"_a, "left_links"_a, "right_links"_a);

  module.def(
      "oriented",
      [](ArrayIn<Count> offsets, ArrayIn<Vertex> targets, ArrayIn<std::int8_t> groups,
         ArrayIn<Vertex> degrees) {
        const Csr graph{span_of(offsets), span_of(targets)};
        return lists_of([&] { return blocks::oriented(graph, span_of(groups), span_of(degrees)); });
      },
      "offsets"_a, "targets"_a, "groups"_a, "degrees"_a);

  module.def(
      "transposed",
      [](ArrayIn<Count> offsets, ArrayIn<Vertex> targets, blocks::Layout layout) {
        const Csr graph{span_of(offsets), span_of(targets)};
        return lists_of([&] { return blocks::transposed(graph, layout); });
      },
      "offsets"_a, "targets"_a, "layout"_a);

  nb::class_<Relaxation>(module, "BlockRelaxation")
      .def(
          "__init__",
          [](Relaxation* self, ArrayIn<Count> offsets, ArrayIn<Vertex> targets,
             blocks::Layout layout, int height, int width, Count budget, const Params& params,
             const StopFlag& stop) {
            const nb::gil_scoped_release released;
            new (self) Relaxation({span_of(offsets), span_of(targets)}, layout, height, width,
                                  budget, params.instructions, stop);
          },
          "offsets"_a, "targets"_a, "layout"_a, "height"_a, "width"_a, "budget"_a, "params"_a,
          "stop"_a, nb::keep_alive<1, 9>())
      .def("advance", &Relaxation::advance, "effort"_a, WithoutGil())
      .def_prop_ro("effort", &Relaxation::effort)
      .def_prop_ro("is_open", &Relaxation::is_open)
      .def_prop_ro("refutes", &Relaxation::refutes);

  nb::class_<LowerBounds>(module, "BlockBounds")
      .def(
          "__init__",
          [](LowerBounds* self, ArrayIn<Vertex> left, ArrayIn<Vertex> right,
             LowerBounds::Shape required) {
            const auto copy = [](auto list) { return Vertices(list.begin(), list.end()); };
            new (self) LowerBounds({copy(span_of(left)), copy(span_of(right))}, required);
          },
          "left_degrees"_a, "right_degrees"_a, "required"_a)
      .def("by_degrees", &LowerBounds::by_degrees, "shape"_a)
      .def("at", &LowerBounds::at, "shape"_a)
      .def("below", &LowerBounds::below, "side"_a, "height"_a, "width"_a)
      .def("prove", &LowerBounds::prove, "shape"_a, "missing"_a);

  // It reads the arrays that it is given, so they are not converted, and are kept alive.
  nb::class_<BlockHeuristics>(module, "BlockHeuristics")
      .def(
          "__init__",
          [](BlockHeuristics* self, ArrayIn<Count> offsets, ArrayIn<Vertex> targets,
             blocks::Layout layout, std::uint64_t seed, const StopFlag& stop) {
            const Csr graph{span_of(offsets), span_of(targets)};
            new (self) BlockHeuristics{
                layout, {graph, layout, seed}, blocks::Completion(graph), {0, stop}};
          },
          "offsets"_a.noconvert(), "targets"_a.noconvert(), "layout"_a, "seed"_a, "stop"_a,
          nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>(), nb::keep_alive<1, 6>())
      .def_prop_ro("effort", [](const BlockHeuristics& self) { return self.meter.effort(); })
      .def(
          "fit",
          [](BlockHeuristics& self, Vertices rows, int height, int width, int patience) {
            auto block = self.alternation.fit(std::move(rows), height, width, patience, self.meter);
            return std::pair(std::move(block.rows), block.missing);
          },
          "rows"_a, "height"_a, "width"_a, "patience"_a, WithoutGil())
      .def(
          "complete",
          [](BlockHeuristics& self, Vertices rows, const blocks::Demand& demand) {
            auto block =
                self.completion.best(std::move(rows), self.layout, demand, false, self.meter);
            return block ? std::pair(std::move(block->columns), block->missing)
                         : std::pair(Vertices(), Count{0});
          },
          "rows"_a, "demand"_a, WithoutGil());
}

}  // namespace qc
