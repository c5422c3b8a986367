#include "field/node_set.h"

#include <utility>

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

int NodeSet::entry_for(std::int64_t key) const {
  constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
  const int last = count(table_) - 1;
  int at = static_cast<int>(static_cast<std::uint64_t>(key) * kGoldenRatio >> 40) & last;
  while (table_[at].brick != 0 && table_[at].key != key) at = (at + 1) & last;
  return at;
}

int NodeSet::add_brick(std::int64_t key) {
  if (2 * bricks_.size() > table_.size())
    for (const Entry& entry : std::exchange(table_, std::vector<Entry>(2 * table_.size())))
      if (entry.brick != 0) table_[entry_for(entry.key)] = entry;
  table_[entry_for(key)] = {key, count(bricks_)};
  bricks_.emplace_back();
  return count(bricks_) - 1;
}

int NodeSet::add(const GridNode& node) {
  const std::int64_t key = brick_key(node[0], node[1], node[2]);
  int brick = table_[entry_for(key)].brick;
  if (brick == 0) brick = add_brick(key);
  int& slot = bricks_[brick][place_in_brick(node[0], node[1], node[2])];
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
        const std::int64_t key = brick_key(first[0] + 4 * i, first[1] + 4 * j, first[2] + 4 * k);
        near[4 * i + 2 * j + k] = bricks_[table_[entry_for(key)].brick].data();
      }
    }
  }
  StencilSlots found;
  int* slot = found.data();
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) {
      const int* const* pair = &near[4 * beyond(0, i) + 2 * beyond(1, j)];
      const int row = place_in_brick(first[0] + i, first[1] + j, 0);
      for (int k = 0; k < 3; ++k) *slot++ = pair[beyond(2, k)][row + ((first[2] + k) & 3)];
    }
  }
  return found;
}

}  // namespace alphasolid
