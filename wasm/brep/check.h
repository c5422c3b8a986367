#pragma once

#include "brep/brep.h"

namespace alphasolid::brep {

/// A broken invariant.
struct Flaw {
  enum Rule : std::uint8_t {
    kEdgeUsedOnceEachWay,
    kLoopCloses,  // In space, and in its face's parameters.
    kEdgeOnFace,  // And its vertices on it.
    kLoopsDoNotCross,
    kLoopsNest,      // One anticlockwise, with the others clockwise inside it.
    kCuspsAreExact,  // Or the edges cross again, too near for this check to see.
  };

  Rule rule;
  int face;
  std::array<int, 2> edges;  // The two that cross, or one twice.
  Vec3 place;
};

struct Verdict {
  std::vector<Flaw> flaws;
  double gap = 0;  // The farthest that an edge lies from its faces, or a vertex from its edges.
};

/// What a CAD program asks of a boundary representation, though most would quietly heal it.
/// Edges and vertices may be `gap` away from where they should be.
Verdict check(const Brep& brep, double gap);

/// In radians, between the faces at an edge that is not sharp.
double largest_kink(const Brep& brep);

}  // namespace alphasolid::brep
