#pragma once

#include <chrono>
#include <optional>
#include <utility>

namespace alphasolid {

/// The last result of a stage, with the options that gave it.
template <class Key, class Value>
class Memo {
 public:
  /// Calls `compute` only if `key` is new. If that throws, the last result stays.
  template <class Compute>
  const Value& get(const Key& key, const Compute& compute) {
    if (!entry_ || entry_->first != key) {
      const auto start = std::chrono::steady_clock::now();
      Value value = compute();
      entry_.emplace(key, std::move(value));
      seconds_ = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    }
    return entry_->second;
  }

  /// How long the last result took.
  double seconds() const { return seconds_; }

 private:
  std::optional<std::pair<Key, Value>> entry_;
  double seconds_ = 0;
};

}  // namespace alphasolid
