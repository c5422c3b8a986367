#pragma once

#include <cstdint>
#include <vector>

#include "field/stencil.h"

namespace alphasolid {

using StencilSlots = std::array<int, kStencilNodes>;

/// Numbers some nodes of a grid, in the order that they come. Slot 0 stands for all the others.
class NodeSet {
 public:
  int slots() const { return count(nodes_); }
  const GridNode& node(int slot) const { return nodes_[slot]; }

  /// Returns the node's slot, which is a new one unless it was there.
  int add(const GridNode& node);
  /// For the stencil that starts at `first`.
  StencilSlots add_stencil(const GridNode& first);
  StencilSlots stencil(const GridNode& first) const;

 private:
  struct Entry {
    std::int64_t key = 0;
    int brick = 0;
  };

  /// That of the brick with this key, or the empty one where it would go.
  int entry_for(std::int64_t key) const;
  int add_brick(std::int64_t key);

  std::vector<GridNode> nodes_ = {GridNode::Zero()};
  /// The grid is cut into bricks of 4 x 4 x 4 nodes, so that a stencil takes only a few look-ups.
  /// The first one is empty.
  std::vector<std::array<int, 64>> bricks_{1};
  std::vector<Entry> table_{16};  // Open addressing, at most half full.
};

}  // namespace alphasolid
