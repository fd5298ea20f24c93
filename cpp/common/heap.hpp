// The C library keeps freed memory for later, and that counts towards a process's peak.
#pragma once

#include <cstdlib>

#if defined(__GLIBC__)
#include <malloc.h>
#endif

namespace qc {

// Hands the heap's free pages back to the system. It takes some milliseconds.
inline void trim_heap() {
#if defined(__GLIBC__)
  malloc_trim(0);
#endif
}

}  // namespace qc
