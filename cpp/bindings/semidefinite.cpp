#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <memory>
#include <stdexcept>

#include "bindings/arrays.hpp"
#include "semidefinite/search.hpp"

namespace qc {
namespace {

using namespace nb::literals;
using semidefinite::RelaxationCache;
using semidefinite::WarmStart;

// A warm start as Python holds it. A search takes the contents, so that they are never copied.
struct Start {
  std::vector<Vertex> candidates;
  WarmStart hints;
};

struct Answer : semidefinite::Answer {
  std::vector<std::shared_ptr<Start>> held_starts;
};

void check_branch(const Csr& graph, const semidefinite::Branch& branch) {
  if (std::ssize(branch.second) > semidefinite::kMostCandidates) {
    throw std::invalid_argument("too many candidates for the semidefinite search");
  }
  std::vector<Vertex> all = branch.first;
  all.insert(all.end(), branch.second.begin(), branch.second.end());
  std::ranges::sort(all);
  if (!all.empty() && (all.front() < 0 || all.back() >= graph.size())) {
    throw std::invalid_argument("a vertex is not in the graph");
  }
  if (std::ranges::adjacent_find(all) != all.end()) {
    throw std::invalid_argument("a vertex is given twice");
  }
}

Answer search(ArrayIn<Count> offsets, ArrayIn<Vertex> targets, std::vector<Vertex> chosen,
              std::vector<Vertex> candidates, int size, Count budget, Count below, Count effort,
              const StopFlag& stop, Path path, bool rounding, Start* start, Team* team,
              std::optional<Count> member_cap, bool connected,
              std::optional<ArrayIn<int32_t>> weights, bool cuts, RelaxationCache* cache) {
  const Csr graph{span_of(offsets), span_of(targets)};
  const semidefinite::Question question{
      {std::move(chosen), std::move(candidates)},
      size,
      budget,
      below,
      effort,
      rounding,
      member_cap,
      connected,
      cuts,
      weights ? semidefinite::Weights{span_of(*weights)} : std::nullopt};
  if (weights && weights->size() != targets.size()) {
    throw std::invalid_argument("there must be one weight for each target");
  }
  check_branch(graph, question.branch);
  std::optional<WarmStart> hints;
  if (start) {
    Start taken = std::exchange(*start, {});
    hints = taken.candidates == question.branch.second ? std::move(taken.hints) : WarmStart{};
  }

  const nb::gil_scoped_release without_gil;
  Team alone;
  Answer answer{semidefinite::search(graph, question, std::move(hints), stop, team ? *team : alone,
                                     cache, path),
                {}};
  for (size_t i = 0; start && i < answer.starts.size(); ++i) {
    answer.held_starts.push_back(
        std::make_shared<Start>(Start{answer.unfinished[i].second, std::move(answer.starts[i])}));
  }
  answer.starts.clear();
  return answer;
}

}  // namespace

void bind_semidefinite(nb::module_& module) {
  module.attr("SEMIDEFINITE_MOST_CANDIDATES") = semidefinite::kMostCandidates;
  nb::class_<Team>(module, "Team")
      .def(nb::init<>())
      .def("help", &Team::help, nb::call_guard<nb::gil_scoped_release>())
      .def("disband", &Team::disband);
  nb::class_<Start>(module, "WarmStart")
      .def(nb::init<>())
      .def_prop_ro("nbytes", [](const Start& start) { return start.hints.bytes(); });
  nb::class_<RelaxationCache>(module, "RelaxationCache").def(nb::init<>());
  nb::class_<Answer>(module, "SemidefiniteAnswer")
      .def_ro("best", &Answer::best)
      .def_ro("missing", &Answer::missing)
      .def_ro("unfinished", &Answer::unfinished)
      .def_ro("starts", &Answer::held_starts)
      .def_ro("bounds", &Answer::bounds)
      .def_ro("bound", &Answer::bound)
      .def_ro("effort", &Answer::effort);
  module.def("search_semidefinite", &search, "offsets"_a, "targets"_a, "chosen"_a, "candidates"_a,
             "size"_a, "budget"_a, "below"_a, "effort"_a, "stop"_a, "path"_a, "rounding"_a = true,
             "start"_a.none() = nb::none(), "team"_a.none() = nb::none(),
             "member_cap"_a.none() = nb::none(), "connected"_a = false,
             "weights"_a.none() = nb::none(), "cuts"_a = true, "cache"_a.none() = nb::none());
}

}  // namespace qc
