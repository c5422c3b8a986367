#include "field/node_set.h"

namespace alphasolid {
namespace {

std::int64_t brick_key(int x, int y, int z) {
  constexpr int kAxisBits = kDeepestLevel + 2, kMiddleBrick = 1 << (kAxisBits - 1);
  std::int64_t key = 0;
  for (const int index : {x, y, z}) key = (key << kAxisBits) + (index >> 2) + kMiddleBrick;
  return key;
}

int place_in_brick(int x, int y, int z) { return 16 * (x & 3) + 4 * (y & 3) + (z & 3); }

}  // namespace

int NodeSet::add(const GridNode& node) {
  if (const std::int64_t key = brick_key(node[0], node[1], node[2]); key != last_key_) {
    last_key_ = key;
    last_brick_ = brick_numbers_.try_emplace(key, count(bricks_)).first->second;
    if (last_brick_ == count(bricks_)) bricks_.emplace_back();
  }
  int& slot = bricks_[last_brick_][place_in_brick(node[0], node[1], node[2])];
  if (slot == 0) {
    slot = slots();
    nodes_.push_back(node);
  }
  return slot;
}

StencilSlots NodeSet::add_stencil(const GridNode& first) {
  StencilSlots found = stencil(first);
  for (int k = 0; k < kStencilNodes; ++k)
    if (found[k] == 0) found[k] = add(first + GridNode(k / 9, k / 3 % 3, k % 3));
  return found;
}

StencilSlots NodeSet::stencil(const GridNode& first) const {
  // Along each axis the stencil lies in one brick or two.
  const auto beyond = [&](int axis, int step) { return ((first[axis] & 3) + step) >> 2; };
  std::array<const int*, 8> near{};
  for (int i = 0; i <= beyond(0, 2); ++i) {
    for (int j = 0; j <= beyond(1, 2); ++j) {
      for (int k = 0; k <= beyond(2, 2); ++k) {
        const auto brick =
            brick_numbers_.find(brick_key(first[0] + 4 * i, first[1] + 4 * j, first[2] + 4 * k));
        near[4 * i + 2 * j + k] = bricks_[brick == brick_numbers_.end() ? 0 : brick->second].data();
      }
    }
  }
  StencilSlots found;
  int* slot = found.data();
  for (int i = 0; i < 3; ++i)
    for (int j = 0; j < 3; ++j)
      for (int k = 0; k < 3; ++k)
        *slot++ = near[4 * beyond(0, i) + 2 * beyond(1, j) + beyond(2, k)]
                      [place_in_brick(first[0] + i, first[1] + j, first[2] + k)];
  return found;
}

}  // namespace alphasolid
