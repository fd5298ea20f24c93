#include "bindings/arrays.hpp"

namespace qc {

void bind_weighted(nb::module_&) {}

}  // namespace qc
