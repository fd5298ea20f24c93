// The certifying searches. The checker is a module of its own.
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "bindings/arrays.hpp"
#include "proof/lemma.hpp"

namespace qc {
namespace {

// Keeps the arrays alive for as long as the prover, and its lemmas, read them.
struct HeldProver {
  ArrayIn<Count> offsets;
  ArrayIn<Vertex> targets, inner_degrees, ego_cores;
  Path path;
  std::unique_ptr<proof::Prover> prover;

  Csr graph() const { return {span_of(offsets), span_of(targets)}; }
};

// A team whose helpers are threads of its own. It makes do with as many as can be started.
struct Helped {
  Team team;
  std::vector<std::thread> threads;

  explicit Helped(int helpers) {
    threads.reserve(helpers);
    try {
      while (std::ssize(threads) < helpers) threads.emplace_back([this] { team.help(); });
    } catch (const std::system_error&) {
    }
  }

  ~Helped() {
    team.disband();
    for (std::thread& thread : threads) thread.join();
  }
};

nb::bytes to_bytes(const std::string& bytes) { return nb::bytes(bytes.data(), bytes.size()); }

}  // namespace

void bind_proof(nb::module_& module) {
  using namespace nb::literals;
  using namespace proof;

  module.def(
      "proof_numbers",
      [](ArrayIn<Count> numbers) {
        Steps steps;
        for (const Count number : span_of(numbers)) steps.put(number);
        return to_bytes(steps.bytes);
      },
      "numbers"_a);
  module.attr("PROOF_MOST_VERTICES") = kMostVertices;

  nb::class_<proof::Rung>(module, "ProofRung")
      .def(nb::init<int, Count, int, std::vector<Count>>(), "size"_a, "budget"_a, "cap"_a,
           "floors"_a);

  nb::class_<Slice>(module, "ProofSlice")
      .def_prop_ro("steps", [](const Slice& slice) { return to_bytes(slice.steps.bytes); })
      .def_ro("effort", &Slice::effort)
      .def_ro("found", &Slice::found)
      .def_ro("missing", &Slice::missing);

  nb::class_<HeldProver>(module, "Prover")
      .def(
          "__init__",
          [](HeldProver* self, ArrayIn<Count> offsets, ArrayIn<Vertex> targets,
             ArrayIn<Vertex> inner_degrees, ArrayIn<Vertex> ego_cores, Path path) {
            new (self) HeldProver{offsets, targets, inner_degrees, ego_cores, path, nullptr};
            self->prover =
                make_prover({self->graph(), span_of(inner_degrees)}, span_of(ego_cores), path);
          },
          "offsets"_a, "targets"_a, "inner_degrees"_a, "ego_cores"_a, "path"_a);

  nb::class_<OpenRoot>(module, "ProofRoot")
      .def_ro("root", &OpenRoot::root)
      .def_ro("too_large", &OpenRoot::too_large)
      .def_ro("vertices", &OpenRoot::vertices)
      .def_prop_ro("done", &OpenRoot::done)
      .def_prop_ro("steps_by_lemma",
                   [](const OpenRoot& root) {
                     return to_bytes(std::string(root.open.size(), char{kByLemma}));
                   })
      .def(
          "advance",
          [](OpenRoot& root, HeldProver& held, const proof::Rung& rung, Count effort,
             const StopFlag& stop) { return held.prover->advance(rung, root, effort, stop); },
          "prover"_a, "rung"_a, "effort"_a, "stop"_a, WithoutGil());

  nb::class_<Sweep>(module, "ProofSweep")
      .def(nb::init<Vertex, Vertex>(), "first"_a, "stride"_a)
      .def_ro("next", &Sweep::next)
      .def("take_hard",
           [](Sweep& sweep) {
             std::vector<std::pair<OpenRoot, nb::bytes>> hard;
             for (auto& [root, steps] : std::exchange(sweep.hard, {})) {
               hard.emplace_back(std::move(root), to_bytes(steps));
             }
             return hard;
           })
      .def(
          "advance",
          [](Sweep& sweep, HeldProver& held, const proof::Rung& rung, Count effort, Count patience,
             const StopFlag& stop) {
            return sweep.advance(*held.prover, rung, effort, patience, stop);
          },
          "prover"_a, "rung"_a, "effort"_a, "patience"_a, "stop"_a, WithoutGil());

  nb::class_<Lemma>(module, "ProofLemma")
      .def(
          "__init__",
          [](Lemma* self, const HeldProver& held, const proof::Rung& rung, Vertices vertices) {
            new (self) Lemma(held.graph(), rung, std::move(vertices), held.path);
          },
          "prover"_a, "rung"_a, "vertices"_a, nb::keep_alive<1, 2>())
      .def_prop_ro("done", &Lemma::done)
      .def(
          "advance",
          [](Lemma& lemma, HeldProver& held, Count effort, int helpers, const StopFlag& stop) {
            Helped helped(helpers);
            return lemma.advance(*held.prover, effort, stop, helped.team);
          },
          "prover"_a, "effort"_a, "helpers"_a, "stop"_a, WithoutGil());
}

}  // namespace qc
