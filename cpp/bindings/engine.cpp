// The pool, and the jobs that run on it.
#include <nanobind/stl/map.h>
#include <nanobind/stl/shared_ptr.h>

#include "bindings/arrays.hpp"
#include "bindings/plain.hpp"
#include "counting/sieve.hpp"
#include "engine/count.hpp"
#include "graph/dense_part.hpp"
#include "proof/steps.hpp"

namespace qc {
namespace {

using namespace nb::literals;
using Vertices = std::vector<Vertex>;

// Keeps the arrays alive for as long as the workspace reads them.
struct HeldWorkspace : Workspace {
  HeldWorkspace(ArrayIn<Count> offsets, ArrayIn<Vertex> targets, ArrayIn<Vertex> inner_degrees,
                std::shared_ptr<weighted::Graph> weighted, const Params& settings,
                bool writes_steps)
      : Workspace({{span_of(offsets), span_of(targets)}, span_of(inner_degrees)}, weighted.get(),
                  settings, writes_steps),
        held(offsets, targets, inner_degrees, weighted) {}

  std::tuple<ArrayIn<Count>, ArrayIn<Vertex>, ArrayIn<Vertex>, std::shared_ptr<weighted::Graph>>
      held;
};
using Held = std::shared_ptr<HeldWorkspace>;

// Each parameter is the attribute of that name.
void make_params(Params* params, nb::handle table, InstructionSet instructions) {
  Params& own = *new (params) Params{};
  own.instructions = instructions;
#define QC_READ(owner, name) owner.name = nb::cast<decltype(owner.name)>(table.attr(#name))
  QC_READ(own.techniques, cover), QC_READ(own.techniques, partition),
      QC_READ(own.techniques, colouring);
  QC_READ(own.techniques, twins), QC_READ(own.techniques, rest), QC_READ(own.techniques, surrogate);
  QC_READ(own.techniques, regrouping);
  QC_READ(own.techniques, matrix_limit), QC_READ(own, heuristics), QC_READ(own, cuts),
      QC_READ(own, largest_grown);
  QC_READ(own, shortest_slice), QC_READ(own, longest_slice), QC_READ(own, slices_a_thread),
      QC_READ(own, least_shared);
  QC_READ(own, root_patience), QC_READ(own, most_subproblems), QC_READ(own, most_hard_roots);
  QC_READ(own, sweep_share), QC_READ(own, relaxation_patience), QC_READ(own, fixed_price),
      QC_READ(own, price_a_pair);
  QC_READ(own, most_odds), QC_READ(own, win_memory), QC_READ(own, prior_effort),
      QC_READ(own, trial_after), QC_READ(own, spare_shares);
  QC_READ(own, candidates_a_thread), QC_READ(own, bytes_a_thread), QC_READ(own, least_bytes);
  QC_READ(own, first_survey), QC_READ(own, wide_survey), QC_READ(own, survey_slice),
      QC_READ(own, most_survey), QC_READ(own, most_roots);
  QC_READ(own, starts), QC_READ(own, patience), QC_READ(own, least_pool), QC_READ(own, pool_a_step),
      QC_READ(own, most_pool);
#undef QC_READ
}

void bind_incumbents(nb::module_& module) {
  nb::class_<Incumbents>(module, "Incumbents")
      .def(nb::init<std::vector<Count>>(), "allowed"_a)
      .def_prop_ro("largest_qualifying", &Incumbents::largest_qualifying)
      .def_prop_ro("changes", &Incumbents::changes)
      .def("missing", [](const Incumbents& self, int size) { return self.missing().at(size); })
      .def("vertices", &Incumbents::vertices)
      .def("orders", &Incumbents::orders, "most"_a)
      .def("offer", &Incumbents::offer, "vertices"_a, "missing"_a)
      .def(
          "offer_beginnings",
          [](Incumbents& self, const Vertices& order, const std::vector<Count>& missing) {
            self.offer_beginnings(order, missing);
          },
          "order"_a, "missing"_a);
}

void bind_workspace(nb::module_& module) {
  nb::class_<Params>(module, "Params")
      .def("__init__", &make_params, "table"_a, "instructions"_a)
      .def("relaxation_price", &relaxation_price, "vertices"_a);
  nb::class_<HeldWorkspace>(module, "Workspace")
      .def(nb::init<ArrayIn<Count>, ArrayIn<Vertex>, ArrayIn<Vertex>,
                    std::shared_ptr<weighted::Graph>, const Params&, bool>(),
           "offsets"_a, "targets"_a, "inner_degrees"_a, "weighted"_a.none(), "params"_a,
           "certifies"_a)
      .def_prop_rw(
          "ego_cores", [](const HeldWorkspace& self) { return to_array(self.ego_cores); },
          [](HeldWorkspace& self, ArrayIn<Vertex> cores) {
            if (cores.size() != self.ego_cores.size())
              throw std::invalid_argument("there must be one core for each vertex");
            std::ranges::copy(span_of(cores), self.ego_cores.begin());
          },
          nb::rv_policy::automatic)
      .def(
          "everything",
          [](const HeldWorkspace& self, const Rung& rung, Vertex reach) {
            return self.everything(rung, reach);
          },
          "rung"_a, "reach"_a)
      .def(
          "run",
          [](HeldWorkspace& self, Rung rung, Task task, Count effort, const StopFlag& stop) {
            Call call{std::move(rung), Meter(effort, stop), self.new_search()};
            Team alone;
            self.run(std::move(task), effort, call, alone);
            for (Task& rest : call.report.rest) {
              if (auto* const relaxing = std::get_if<Relaxing>(&rest)) self.shelve(*relaxing);
            }
            return std::move(call.report);
          },
          "rung"_a, "task"_a, "effort"_a, "stop"_a, WithoutGil())
      .def(
          "climb",
          [](HeldWorkspace& self, const Vertices& start, Incumbents& incumbents, int pinned,
             int pool, int patience, std::uint64_t seed, const StopFlag& stop) {
            Meter meter(0, stop);
            self.search_locally([&](LocalSearcher& searcher) {
              searcher.climb(start, {pinned, pool, patience, seed}, incumbents, meter);
            });
          },
          "start"_a, "incumbents"_a, "pinned"_a, "pool"_a, "patience"_a, "seed"_a, "stop"_a,
          WithoutGil());
}

void bind_pool(nb::module_& module) {
  using PlainLane = std::pair<std::vector<std::shared_ptr<Job>>, Count>;
  nb::class_<Job>(module, "Job");
  nb::class_<SearchPool>(module, "Pool")
      .def(nb::init<int, Count, const Params&, const StopFlag&>(), "threads"_a, "solo_effort"_a,
           "params"_a, "stop"_a, nb::keep_alive<1, 5>())
      .def(
          "run",
          [](SearchPool& self, const std::vector<PlainLane>& plain, Count tick) {
            std::vector<Lane> lanes;
            for (const auto& [jobs, allowance] : plain) lanes.push_back({jobs, allowance});
            return self.run(std::move(lanes), tick);
          },
          "lanes"_a, "tick"_a, WithoutGil())
      .def(
          "rest", [](SearchPool& self) { self.rest(); }, WithoutGil())
      .def(
          "free_warm_starts",
          [](SearchPool& self) {
            self.rest();
            const std::scoped_lock lock(*self.mutex);
            self.memory->free_warm_starts();
          },
          WithoutGil())
      .def_prop_ro("threads", [](const SearchPool& self) { return self.threads(); })
      .def_prop_ro("effort", [](const SearchPool& self) { return self.totals->effort.load(); })
      .def_prop_ro("nodes", [](const SearchPool& self) { return self.totals->nodes.load(); })
      .def(
          "add_work",
          [](SearchPool& self, Count effort, Count nodes) {
            self.totals->effort += effort, self.totals->nodes += nodes;
          },
          "effort"_a, "nodes"_a = 0);
}

void bind_jobs(nb::module_& module) {
  nb::class_<Portfolio>(module, "Portfolio")
      .def(nb::init<const Params&, bool>(), "params"_a, "favours_relaxation"_a = false)
      .def_prop_ro("odds", &Portfolio::odds)
      .def("relaxation_is_due", &Portfolio::relaxation_is_due, "branching"_a, "relaxation"_a,
           "price"_a)
      .def("record", &Portfolio::record, "branching"_a, "relaxation"_a, "relaxation_won"_a);
  nb::class_<RungSearch, Job>(module, "RungSearch")
      .def(nb::init<const SearchPool&, Held, Rung, Vertex, std::shared_ptr<Portfolio>>(), "pool"_a,
           "workspace"_a, "rung"_a, "reach"_a, "portfolio"_a)
      .def("state", &RungSearch::state)
      .def("offer", &RungSearch::offer, "vertices"_a, "missing"_a)
      .def("tighten", &RungSearch::tighten, "rung"_a, "portfolio"_a)
      .def("list_all", &RungSearch::list_all)
      .def("listed",
           [](RungSearch& self) { return std::vector(self.listed().begin(), self.listed().end()); })
      .def("listed_count", [](RungSearch& self) { return self.listed().size(); })
      .def("abandon", &RungSearch::abandon)
      .def("remaining", &RungSearch::remaining, "shelve"_a = false)
      .def("resume", &RungSearch::resume, "parts"_a, "effort"_a = 0, "home"_a = -1)
      .def("lend", &RungSearch::lend, "others"_a, "threads"_a, "effort"_a)
      .def("take_back", &RungSearch::take_back, "ticket"_a, "report"_a.none(), "home"_a)
      .def("take_steps", [](RungSearch& self) {
        std::vector<std::pair<int, nb::bytes>> steps;
        for (const auto& [stream, bytes] : self.take_steps())
          steps.emplace_back(stream, nb::bytes(bytes.data(), bytes.size()));
        return steps;
      });
  nb::class_<Heuristics, Job>(module, "Heuristics")
      .def(nb::init<const SearchPool&, Held, Incumbents, SetTerms, std::uint64_t>(), "pool"_a,
           "workspace"_a, "incumbents"_a, "terms"_a, "seed"_a)
      .def("exchange", &Heuristics::exchange, "incumbents"_a, "size"_a, "missing"_a)
      .def("allow", &Heuristics::allow, "effort"_a)
      .def("suggest", &Heuristics::suggest, "start"_a)
      .def_prop_ro("is_busy", &Heuristics::is_busy);
  nb::class_<CountJob, Job>(module, "Count")
      .def(nb::init<const SearchPool&, Held, Rung, Count>(), "pool"_a, "workspace"_a, "rung"_a,
           "effort"_a)
      .def("verdict", &CountJob::verdict);
}

}  // namespace

void bind_engine(nb::module_& module) {
  bind_incumbents(module);
  bind_workspace(module);
  bind_pool(module);
  bind_jobs(module);
  module.def(
      "proof_numbers",
      [](ArrayIn<Count> numbers) {
        std::string bytes;
        for (const Count number : span_of(numbers)) proof::Steps{bytes}.put(number);
        return nb::bytes(bytes.data(), bytes.size());
      },
      "numbers"_a);
  module.def(
      "dense_parts",
      [](ArrayIn<Count> offsets, ArrayIn<Vertex> targets, ArrayIn<Vertex> inner_degrees,
         const std::vector<Vertex>& slopes, SearchPool& pool, const StopFlag& stop) {
        const OrderedGraph graph{{span_of(offsets), span_of(targets)}, span_of(inner_degrees)};
        std::vector<std::optional<Vertices>> parts(slopes.size());  // a stop may leave some out
        {
          const nb::gil_scoped_release released;
          pool.for_each(slopes.size(), [&](std::size_t i) {
            Meter meter(0, stop);
            parts[i] = DensePart(graph, slopes[i], meter).vertices();
            pool.totals->effort += meter.effort();
          });
        }
        std::map<Vertex, ArrayOut<Vertex>> by_slope;
        for (std::size_t i = 0; i < slopes.size(); ++i) {
          if (parts[i]) by_slope.emplace(slopes[i], to_array(std::move(*parts[i])));
        }
        return by_slope;
      },
      "offsets"_a, "targets"_a, "inner_degrees"_a, "slopes"_a, "pool"_a, "stop"_a);
  module.def(
      "sift",
      [](ArrayIn<Count> offsets, ArrayIn<Vertex> targets, Vertices vertices,
         std::vector<Count> most_edges, int first, Count effort, SearchPool& pool,
         const StopFlag& stop) {
        counting::Sifted left =
            counting::sift({span_of(offsets), span_of(targets)}, std::move(vertices),
                           {std::move(most_edges), first}, effort, pool, stop);
        return std::pair(std::move(left.vertices), left.effort);
      },
      "offsets"_a, "targets"_a, "vertices"_a, "most_edges"_a, "first"_a, "effort"_a, "pool"_a,
      "stop"_a, WithoutGil());
  module.attr("SEMIDEFINITE_MOST_CANDIDATES") = semidefinite::kMostCandidates;
}

}  // namespace qc
