#include "bindings/arrays.hpp"

namespace qc {

void bind_proof(nb::module_&) {}

}  // namespace qc
