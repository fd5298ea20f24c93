#include "graph/two_sided.hpp"

#include "bindings/arrays.hpp"

namespace qc {

void bind_two_sided(nb::module_& module) {
  using namespace nb::literals;

  module.def(
      "is_two_sided",
      [](ArrayIn<Count> offsets, ArrayIn<Vertex> targets) {
        const nb::gil_scoped_release without_gil;
        return is_two_sided({span_of(offsets), span_of(targets)});
      },
      "offsets"_a, "targets"_a);
}

}  // namespace qc
