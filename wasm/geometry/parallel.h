#pragma once

#include <functional>

namespace alphasolid {

/// Sets how many threads share each parallel loop, the caller's included. It starts at one.
void set_thread_count(int threads);
int thread_count();

/// How many different threads have done work in a parallel loop since the last call.
int take_threads_used();

/// Calls `body(begin, end)` on ranges of `grain` items that cover [0, items). The ranges do not
/// depend on the thread count. A loop inside another runs serially. Rethrows a body's exception.
void parallel_ranges(int items, int grain, const std::function<void(int, int)>& body);

/// Calls `body(i)` for each i in [0, items). Calls must not depend on each other.
template <class Body>
void parallel_for(int items, const Body& body, int grain = 256) {
  parallel_ranges(items, grain, [&](int begin, int end) {
    for (int i = begin; i < end; ++i) body(i);
  });
}

}  // namespace alphasolid
