#pragma once

#include <sys/resource.h>

#include <chrono>
#include <iostream>
#include <nlohmann/json.hpp>

namespace alphasolid {

/// Times the steps of a run, and prints them with the same keys as the command line's report.
class Measured {
 public:
  template <class Work>
  void step(const char* name, const Work& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    report_["seconds"][name] =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }

  void print() {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    report_["peakMemoryBytes"] = 1024 * usage.ru_maxrss;
    std::cout << report_ << '\n';
  }

 private:
  nlohmann::json report_;
};

}  // namespace alphasolid
