#pragma once

#include <vector>

#include "geometry/parallel.h"

namespace alphasolid {

/// Works through `jobs` in rounds of ones that do not touch each other, earlier ones first. In each
/// round `claim(job)` picks the jobs, `weigh(job)` runs on all threads, and `settle(result)` is
/// called in the jobs' order, so that the outcome is the same on any number of threads.
/// `claim` returns one of these, and `start_round` lets it forget its claims.
enum class Claim { kGranted, kLater, kNever };

template <class Job, class Start, class Claimer, class Weigh, class Settle>
void in_independent_rounds(std::vector<Job> jobs, const Start& start_round, const Claimer& claim,
                           const Weigh& weigh, const Settle& settle) {
  while (!jobs.empty()) {
    start_round();
    std::vector<Job> granted;
    std::erase_if(jobs, [&](const Job& job) {
      const Claim answer = claim(job);
      if (answer == Claim::kGranted) granted.push_back(job);
      return answer != Claim::kLater;
    });
    std::vector<decltype(weigh(granted[0]))> results(granted.size());
    parallel_for(
        static_cast<int>(granted.size()), [&](int i) { results[i] = weigh(granted[i]); }, 1);
    for (auto& result : results) settle(result);
  }
}

}  // namespace alphasolid
