// The heuristics and the kernel.
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <tuple>

#include "bindings/held.hpp"

namespace qc {
namespace {

using namespace nb::literals;
using Vertices = std::vector<Vertex>;
using Writable = nb::ndarray<Vertex, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
// Python sees a branch as plain data, which it can save and send: root, strangers, taken, dropped.
using PlainBranch = std::tuple<Vertex, int, Vertices, Vertices>;

std::vector<PlainBranch> to_plain(const std::vector<Branch>& branches) {
  std::vector<PlainBranch> plain;
  for (const auto& [root, strangers, taken, dropped] : branches)
    plain.emplace_back(root, strangers, taken, dropped);
  return plain;
}

void bind_heuristics(nb::module_& module) {
  nb::class_<Records>(module, "Records")
      .def(nb::init<std::vector<Count>>(), "allowed"_a)
      .def_prop_ro("largest_qualifying", &Records::largest_qualifying)
      .def_prop_ro("changes", &Records::changes)
      .def("missing", [](const Records& records, int size) { return records.missing().at(size); })
      .def("vertices", &Records::vertices)
      .def("orders", &Records::orders, "most"_a)
      .def("offer", &Records::offer, "vertices"_a, "missing"_a)
      .def(
          "offer_beginnings",
          [](Records& records, ArrayIn<Vertex> order, ArrayIn<Count> missing) {
            records.offer_beginnings(span_of(order), span_of(missing));
          },
          "order"_a, "missing"_a);

  nb::class_<HeldScout>(module, "Scout")
      .def(
          "__init__",
          [](HeldScout* self, ArrayIn<Count> offsets, ArrayIn<Vertex> targets,
             ArrayIn<Vertex> inner_degrees, Path path) {
            const HeldRanked graph{offsets, targets, inner_degrees};
            new (self) HeldScout{graph, make_scout(graph.view(), path)};
          },
          "offsets"_a, "targets"_a, "inner_degrees"_a, "path"_a)
      .def(
          "survey",
          [](HeldScout& self, Vertex first, Vertex min_degree, Records& records,
             const Writable& ego_cores, const Writable& promise, Count effort,
             const StopFlag& stop) {
            Meter meter(effort, stop);
            return self.scout->survey(first, min_degree, records,
                                      {ego_cores.data(), ego_cores.size()},
                                      {promise.data(), promise.size()}, meter);
          },
          "first"_a, "min_degree"_a, "records"_a, "ego_cores"_a.noconvert(),
          "promise"_a.noconvert(), "effort"_a, "stop"_a, WithoutGil())
      .def(
          "peel_ego",
          [](HeldScout& self, Vertex root, Records& records) {
            return self.scout->peel_ego(root, records);
          },
          "root"_a, "records"_a, WithoutGil())
      .def(
          "climb",
          [](HeldScout& self, const Vertices& start, Records& records, int pinned, int pool,
             int patience, std::uint64_t seed, const StopFlag& stop) {
            Meter meter(0, stop);
            Vertices largest =
                self.scout->climb(start, {pinned, pool, patience, seed}, records, meter);
            return std::tuple(std::move(largest), meter.effort());
          },
          "start"_a, "records"_a, "pinned"_a, "pool"_a, "patience"_a, "seed"_a, "stop"_a,
          WithoutGil())
      .def(
          "climb_under_rule",
          [](HeldScout& self, const Vertices& start, std::vector<Count> budgets,
             std::vector<Count> caps, int pinned, int pool, int patience, std::uint64_t seed,
             const StopFlag& stop) {
            Meter meter(0, stop);
            Vertices largest =
                self.scout->climb_under_rule(start, {pinned, pool, patience, seed},
                                             {std::move(budgets), std::move(caps)}, meter);
            return std::tuple(std::move(largest), meter.effort());
          },
          "start"_a, "budgets"_a, "caps"_a, "pinned"_a, "pool"_a, "patience"_a, "seed"_a, "stop"_a,
          WithoutGil());
}

void bind_kernel(nb::module_& module) {
  nb::class_<Techniques>(module, "Techniques")
      .def(nb::init<bool, bool, bool, bool, bool, int, bool>(), "cover"_a, "partition"_a,
           "colouring"_a, "twins"_a, "rest"_a, "matrix_limit"_a, "surrogate"_a);
  nb::class_<Rung>(module, "Rung")
      .def(nb::init<int, Count, Count, std::vector<Count>, Vertices, bool, Count, bool>(), "size"_a,
           "budget"_a, "below"_a, "floors"_a, "required"_a, "connected"_a,
           "member_cap"_a = Rung::kNoCap, "first"_a = false);

  nb::class_<Outcome>(module, "Outcome")
      .def_ro("best", &Outcome::best)
      .def_ro("missing", &Outcome::missing)
      .def_ro("roots_done", &Outcome::roots_done)
      .def_ro("nodes", &Outcome::nodes)
      .def_ro("effort", &Outcome::effort)
      .def_prop_ro("unfinished",
                   [](const Outcome& outcome) { return to_plain(outcome.unfinished); })
      .def_prop_ro("hard_roots", [](const Outcome& outcome) {
        std::vector<std::tuple<std::vector<PlainBranch>, Vertices>> plain;
        for (const HardRoot& root : outcome.hard_roots)
          plain.emplace_back(to_plain(root.branches), root.vertices);
        return plain;
      });

  nb::class_<HeldSearcher>(module, "Searcher")
      .def(
          "__init__",
          [](HeldSearcher* self, ArrayIn<Count> offsets, ArrayIn<Vertex> targets,
             ArrayIn<Vertex> inner_degrees, ArrayIn<Vertex> ego_cores, Path path) {
            const HeldRanked graph{offsets, targets, inner_degrees};
            new (self) HeldSearcher{graph, ego_cores,
                                    make_searcher(graph.view(), span_of(ego_cores), path)};
          },
          "offsets"_a, "targets"_a, "inner_degrees"_a, "ego_cores"_a, "path"_a)
      .def(
          "search",
          [](HeldSearcher& self, const Rung& rung, const std::vector<PlainBranch>& plain,
             Vertex first, Vertex step, Vertex count, const Techniques& techniques, Count effort,
             Count patience, const StopFlag& stop) {
            std::vector<Branch> branches;
            for (const auto& [root, strangers, taken, dropped] : plain) {
              branches.push_back({root, strangers, taken, dropped});
            }
            Call call{rung, techniques, Meter(effort, stop), patience};
            self.searcher->search(std::move(branches), {first, step, count}, call);
            call.outcome.effort = call.meter.effort();
            return std::move(call.outcome);
          },
          "rung"_a, "branches"_a, "first"_a, "step"_a, "count"_a, "techniques"_a, "effort"_a,
          "patience"_a, "stop"_a, WithoutGil());
}

}  // namespace

void bind_search(nb::module_& module) {
  bind_heuristics(module);
  bind_kernel(module);
}

}  // namespace qc
