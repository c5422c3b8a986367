#pragma once

#include "cad/join/border_graph.h"

namespace alphasolid::cad {

/// Why a labelling gives no sound solid, at one place.
struct Fault {
  enum Kind : std::uint8_t {
    kCorner,    // Its faces have no point in common.
    kBorder,    // Its faces do not meet along it.
    kReversed,  // A short border runs backwards, so the faces at its ends should touch instead.
    kOutline,   // A region's edges cross, or leave its surface.
    kSeam,      // A region's edges go round its surface in a way that no seam can cut open.
    kMiss,      // The solid is too far from the scan.
  };

  Kind kind;
  int item;  // The corner, the border or the region.
  Vec3 place;
  std::optional<std::array<int, 2>> crossing =
      {};  // Two borders of the region, if they cross there.
};

/// A boundary representation with a face for each of the graph's regions, unless there are faults.
struct Assembly {
  BorderGraph graph;
  std::vector<Fault> faults = {};
  brep::Brep brep = {};
};

struct AssemblyGoals {
  double accuracy;  // To which splines follow their charts.
  double gap;       // Between an edge and its faces.
};

/// Finds the vertices, the edges, the splines and the seams, and checks the result. It stops early
/// if vertices or edges have faults. The plan must have no free vertex.
Assembly assemble(const LabelledMesh& plan, const AssemblyGoals& goals);

}  // namespace alphasolid::cad
