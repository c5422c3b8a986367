#pragma once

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
      Value value = compute();
      entry_.emplace(key, std::move(value));
    }
    return entry_->second;
  }

 private:
  std::optional<std::pair<Key, Value>> entry_;
};

}  // namespace alphasolid
