// The module `_checker`, which is built from this folder alone.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/pair.h>

#include <limits>

#include "checker.hpp"

namespace checker {
namespace {

namespace nb = nanobind;

template <class T>
using Array = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

// Returns the floors that the certificate proves, as 64-bit integers, and the bound that it claims.
std::pair<nb::bytes, Number> check(Array<Number> offsets, Array<int> targets,
                                   nb::typed<nb::callable, nb::bytes()> read) {
  const auto more = [&] {
    const nb::gil_scoped_acquire held;
    const auto bytes = nb::cast<nb::bytes>(read());
    return std::string(bytes.c_str(), bytes.size());
  };
  const auto poll = [] {
    const nb::gil_scoped_acquire held;
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
  };
  const nb::gil_scoped_release released;
  Input input(more, poll);
  Checker checker({offsets.data(), offsets.size()}, {targets.data(), targets.size()}, input);
  const std::vector<Number> floors = checker.floors();
  const Number claim = input.number(0, std::numeric_limits<Number>::max(), "the claim");
  require(input.at_end(), "the file goes on after its claim");
  const nb::gil_scoped_acquire held;
  return {nb::bytes(floors.data(), floors.size() * sizeof(Number)), claim};
}

}  // namespace
}  // namespace checker

NB_MODULE(_checker, module) {
  nanobind::set_leak_warnings(false);
  module.doc() = "The checker of quasiclique's certificates. Private.";
  nanobind::exception<checker::Refusal>(module, "Refusal");
  module.def("check", &checker::check, nanobind::arg("offsets"), nanobind::arg("targets"),
             nanobind::arg("read"));
}
