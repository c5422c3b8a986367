#pragma once

#include <algorithm>
#include <array>
#include <span>

#include <bit>
#include <cstdint>
#include "geometry/vec.h"

namespace alphasolid {

/// Brings the items for which `goes_first` holds to the front, and returns how many they are.
/// It tests a batch before it moves any, since a branch on each test could not be predicted.
template <class Item, class Test>
int partition_in_batches(std::span<Item> items, const Test& goes_first) {
  constexpr int kBatch = 32;
  int front = 0;
  for (int begin = 0; begin < count(items); begin += kBatch) {
    std::uint32_t passed = 0;
    for (int k = 0; k < std::min(kBatch, count(items) - begin); ++k)
      passed |= static_cast<std::uint32_t>(goes_first(items[begin + k])) << k;
    for (; passed != 0; passed &= passed - 1)
      std::swap(items[front++], items[begin + std::countr_zero(passed)]);
  }
  return front;
}

/// Reorders the items so that the first `rank` have keys up to the one returned, and the others
/// have keys from it on. Unlike std::nth_element, it gives the same order with every library.
template <class Item, class Key>
auto cut_at_rank(std::span<Item> items, int rank, const Key& key) {
  constexpr int kMostTried = 15, kWorthTrying = 200;
  for (;;) {
    std::array<decltype(key(items[0])), kMostTried> tried{};
    const int tries = count(items) > kWorthTrying ? kMostTried : 3;
    const std::size_t step = items.size() / tries;
    for (int k = 0; k < tries; ++k) {
      int at = k;
      const auto value = key(items[k * step + step / 2]);
      for (; at > 0 && value < tried[at - 1]; --at) tried[at] = tried[at - 1];
      tried[at] = value;
    }
    const auto pivot = tried[static_cast<int>(1.0 * rank * tries / count(items))];
    int front = partition_in_batches(items, [&](const Item& item) { return key(item) < pivot; });
    if (front == 0) {
      front = partition_in_batches(items, [&](const Item& item) { return !(pivot < key(item)); });
      if (rank < front) return pivot;
    }
    if (rank == front) return pivot;
    items = rank < front ? items.first(front) : items.subspan(front);
    if (rank > front) rank -= front;
  }
}

}  // namespace alphasolid
