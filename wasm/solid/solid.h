#pragma once

#include <optional>
#include <vector>

#include "geometry/mesh.h"
#include "geometry/progress.h"
#include "scan/clean.h"

namespace alphasolid {

enum class Holes {
  kAuto,    // Close small gaps, and keep an open sheet open.
  kFill,    // Always give a solid.
  kKeep,    // Invent no surface.
  kObject,  // Close what encloses a body, and treat a scene or a sheet as kAuto does.
};

/// As `alpha`: the smallest that gives one whole body, by the binary search of section 6.2.
constexpr double kSearchedAlpha = -1;

struct SolidOptions {
  Holes holes = Holes::kObject;
  /// The probe's radius, for the plain alpha-solid of Definition 6.1 in place of the automatic one.
  std::optional<double> alpha;
  bool sculpt = true;
};

/// An oriented manifold through the samples, which faces outward and does not cross itself.
struct Solid {
  Mesh mesh;
  Flags filled;      // For each triangle: whether it spans a region with no points.
  double alpha = 0;  // The probe's radius; its typical value, where it varies.
  std::vector<Vec3>
      undersampled;               // Places where the points are too sparse to be sure of the shape.
  std::vector<Vec3> cut_handles;  // Where noise had made a tunnel or a bridge.
  int flat_bases = 0;             // Gaps that were closed by a plane.
};

/// Bernardini et al. 1997, section 6, with an alpha that follows the local spacing.
/// Throws InputError if no surface is found.
Solid solid_boundary(const CleanScan& scan, const SolidOptions& options, Progress& progress);

}  // namespace alphasolid
