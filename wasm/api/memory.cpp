#include <malloc.h>

#include "api/call.h"

namespace alphasolid::api {
namespace {

/// Unlike the size of the memory, this falls again when something is freed, and so shows a leak.
Json allocated_bytes(Call& /*call*/) {
  // NOLINTNEXTLINE(clang-diagnostic-deprecated-declarations): Emscripten has no mallinfo2.
  return static_cast<unsigned>(mallinfo().uordblks);
}

const Export kAllocatedBytes("allocatedBytes", allocated_bytes);

}  // namespace
}  // namespace alphasolid::api
