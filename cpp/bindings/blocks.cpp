// What the search for blocks needs beside its kernel: an order, bounds, goals and heuristics.
#include <nanobind/stl/array.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/map.h>

#include "bindings/arrays.hpp"
#include "bindings/plain.hpp"
#include "blocks/core.hpp"
#include "blocks/orientation.hpp"
#include "blocks/relaxation.hpp"
#include "blocks/screening.hpp"
#include "engine/params.hpp"

namespace nanobind::detail {

using qc::blocks::Goal, qc::blocks::Shapes;
using Fact = qc::blocks::LowerBounds::Fact;

template <>
struct type_caster<Fact> : fields_caster<Fact, &Fact::shape, &Fact::missing> {};
template <>
struct type_caster<Goal>
    : fields_caster<Goal, &Goal::side, &Goal::height, &Goal::width, &Goal::budget, &Goal::demand> {
};
template <>
struct type_caster<Shapes>
    : fields_caster<Shapes, &Shapes::least, &Shapes::most, &Shapes::required, &Shapes::slack,
                    &Shapes::k, &Shapes::member_slack, &Shapes::is_balanced, &Shapes::square_side> {
};

}  // namespace nanobind::detail

namespace qc {
namespace {

using namespace nb::literals;
using Vertices = std::vector<Vertex>;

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
  using blocks::Goal, blocks::Heights, blocks::LowerBounds, blocks::Primal, blocks::Relaxation,
      blocks::Screening;
  module.def(
      "core_degrees",
      [](ArrayIn<Count> offsets, ArrayIn<Vertex> targets, ArrayIn<bool> is_right, Count left_links,
         Count right_links) {
        Vertices degrees;
        {
          const nb::gil_scoped_release released;
          const bool* const sides = is_right.data();
          const auto least = [sides, links = std::array{left_links, right_links}](Vertex v) {
            return links[sides[v]];
          };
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
             blocks::Shape required) {
            const auto copy = [](auto list) { return Vertices(list.begin(), list.end()); };
            new (self) LowerBounds({copy(span_of(left)), copy(span_of(right))}, required);
          },
          "left_degrees"_a, "right_degrees"_a, "required"_a)
      .def("at", &LowerBounds::at, "shape"_a)
      .def("prove", &LowerBounds::prove, "shape"_a, "missing"_a)
      .def("rung", &LowerBounds::rung, "goal"_a, "layout"_a)
      .def("facts", &LowerBounds::facts);

  nb::class_<Heights>(module, "BlockHeights")
      .def(nb::init<blocks::Shapes, LowerBounds&>(), "shapes"_a, "bounds"_a, nb::keep_alive<1, 3>())
      .def("sides", &Heights::sides)
      .def("upper_bound", &Heights::upper_bound)
      .def("proven", &Heights::proven)
      .def("prove", &Heights::prove, "side"_a, "height"_a, "most"_a);

  nb::class_<Primal>(module, "BlockPrimal")
      .def(nb::init<blocks::Shapes, bool, std::uint64_t, const StopFlag&>(), "shapes"_a,
           "polishes"_a, "seed"_a, "stop"_a, nb::keep_alive<1, 5>())
      // It reads the arrays that it is given, so they are not converted, and are kept alive.
      .def(
          "add_side",
          [](Primal& self, int side, ArrayIn<Count> offsets, ArrayIn<Vertex> targets,
             ArrayIn<Vertex> original, blocks::Layout layout) {
            self.add_side(side, {{span_of(offsets), span_of(targets)}, layout, span_of(original)});
          },
          "side"_a, "offsets"_a.noconvert(), "targets"_a.noconvert(), "original"_a.noconvert(),
          "layout"_a, nb::keep_alive<1, 3>(), nb::keep_alive<1, 4>(), nb::keep_alive<1, 5>())
      .def_prop_ro("best", &Primal::best)
      .def_prop_ro("value", &Primal::value)
      .def_prop_ro("effort", &Primal::effort)
      .def("best_rows", &Primal::best_rows, "side"_a)
      .def("offer", &Primal::offer, "vertices"_a, "value"_a)
      .def("offer_found", &Primal::offer_found, "goal"_a, "block"_a, WithoutGil())
      .def("offer_rows", &Primal::offer_rows, "side"_a, "rows"_a, WithoutGil())
      .def("climb", &Primal::climb, "effort"_a, "exact_effort"_a, WithoutGil())
      .def(
          "fit",
          [](Primal& self, int side, Vertices rows, int height, int width) {
            blocks::Block block = self.fit(side, std::move(rows), height, width);
            return std::pair(std::move(block.rows), block.missing);
          },
          "side"_a, "rows"_a, "height"_a, "width"_a, WithoutGil());

  nb::class_<Screening>(module, "BlockScreening")
      .def(nb::init<Heights&, Primal&, Screening::Search, Count, Count, const StopFlag&>(),
           "heights"_a, "primal"_a, "search"_a, "least"_a, "patience"_a, "stop"_a,
           nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>(), nb::keep_alive<1, 7>())
      .def("advance", &Screening::advance, "effort"_a, WithoutGil())
      .def_prop_ro("is_open", &Screening::is_open)
      .def_prop_ro("goals", &Screening::goals)
      .def_prop_ro("target", &Screening::target)
      .def_prop_ro("effort", &Screening::effort)
      .def_prop_ro("rungs", &Screening::rungs)
      .def_prop_ro("nodes", &Screening::nodes);

  module.def("block_entry_price", &blocks::entry_price, "rung"_a, "arcs"_a);
}

}  // namespace qc
