#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "bindings/arrays.hpp"
#include "bindings/plain.hpp"
#include "enumeration/reverse_search.hpp"

namespace qc {
namespace {

auto as_pair(SetList sets) { return std::pair(std::move(sets.members), std::move(sets.sizes)); }

}  // namespace

void bind_enumeration(nb::module_& module) {
  using namespace nb::literals;

  nb::class_<Goal>(module, "Goal")
      .def(nb::init<Vertex, std::vector<Count>, bool, bool, bool, bool>(), "size"_a, "budgets"_a,
           "maximal_only"_a = false, "edge_bound"_a = false, "candidate_bound"_a = false,
           "connected_only"_a = false)
      .def_rw("least_costs", &Goal::least_costs);

  nb::class_<ReverseSearch>(module, "ReverseSearch")
      .def(
          "__init__",
          [](ReverseSearch* self, ArrayIn<Count> offsets, ArrayIn<Vertex> targets, int threads,
             Count room, const StopFlag& stop) {
            const nb::gil_scoped_release without_gil;
            new (self) ReverseSearch({span_of(offsets), span_of(targets)}, threads, room, stop);
          },
          "offsets"_a, "targets"_a, "threads"_a, "room"_a, "stop"_a, nb::keep_alive<1, 6>())
      .def(
          "advance",
          [](ReverseSearch& search, const Goal& goal, double seconds, std::size_t enough,
             Count patience, const StopFlag& stop) {
            return as_pair(search.advance(goal, seconds, enough, patience, stop));
          },
          "goal"_a, "seconds"_a, "enough"_a, "patience"_a, "stop"_a, WithoutGil())
      .def(
          "grow_sets",
          [](ReverseSearch& search, Count effort) { return as_pair(search.grow_sets(effort)); },
          "effort"_a, WithoutGil())
      .def("begin_at", &ReverseSearch::begin_at, "rung"_a, "params"_a)
      .def("begin_again", &ReverseSearch::begin_again, "sets"_a, WithoutGil())
      .def_prop_ro("may_begin_again", &ReverseSearch::may_begin_again)
      .def("begin_at_roots", &ReverseSearch::begin_at_roots)
      .def_prop_ro("stalled", &ReverseSearch::stalled)
      .def_prop_ro("finished", &ReverseSearch::finished)
      .def_prop_ro("degeneracy", &ReverseSearch::degeneracy)
      .def_prop_ro("visits", &ReverseSearch::visits);
}

}  // namespace qc
