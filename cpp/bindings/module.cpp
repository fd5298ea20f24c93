#include <nanobind/nanobind.h>
#include <nanobind/stl/vector.h>

#include "common/stop.hpp"
#include "simd/instruction_set.hpp"

namespace qc {
void bind_blocks(nanobind::module_& module);
void bind_discovery(nanobind::module_& module);
void bind_enumeration(nanobind::module_& module);
void bind_graph(nanobind::module_& module);
void bind_paper(nanobind::module_& module);
void bind_reading(nanobind::module_& module);
void bind_engine(nanobind::module_& module);
void bind_two_sided(nanobind::module_& module);
void bind_weighted(nanobind::module_& module);
void bind_heuristics(nanobind::module_& module);
}  // namespace qc

NB_MODULE(_core, module) {
  // Objects may outlive the interpreter on a daemon thread, and users need not hear of it.
  nanobind::set_leak_warnings(false);
  module.doc() = "The hot loops of quasiclique. Private.";
  nanobind::class_<qc::StopFlag>(module, "StopFlag")
      .def(nanobind::init<>())
      .def(nanobind::init<const qc::StopFlag*>(), nanobind::arg("parent"),
           nanobind::keep_alive<1, 2>())
      .def("set", &qc::StopFlag::raise)
      .def("is_set", &qc::StopFlag::raised);
  nanobind::enum_<qc::InstructionSet>(module, "InstructionSet")
      .value("baseline", qc::InstructionSet::baseline)
      .value("avx2", qc::InstructionSet::avx2)
      .value("avx512", qc::InstructionSet::avx512);
  module.def("supported_instruction_sets", &qc::supported_instruction_sets);
  qc::bind_discovery(module);
  qc::bind_enumeration(module);
  qc::bind_graph(module);
  qc::bind_paper(module);
  qc::bind_reading(module);
  qc::bind_weighted(module);
  qc::bind_heuristics(module);
  qc::bind_engine(module);
  qc::bind_two_sided(module);
  qc::bind_blocks(module);
}
