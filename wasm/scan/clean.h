#pragma once

#include <vector>

#include "geometry/mesh.h"
#include "geometry/progress.h"
#include "scan/frame.h"
#include "scan/scan.h"

namespace alphasolid {

struct CleanOptions {
  /// When false, no point is set aside, moved or thinned away, except exact repeats.
  bool clean = true;
};

/// The denoised, thinned points that the solid is built on and that surfaces are fitted to.
struct Samples {
  std::vector<Vec3> points;
  std::vector<Vec3> axes;       // Unit normals, of either sign.
  Flags smooth;                 // False beside an edge, where the axis is a blend of two sides.
  std::vector<double> spacing;  // The side of the square of surface that each one stands for.
  std::vector<double> weights;  // Empty, or the squared radii of a regular triangulation.
};

/// A measured scan. All lengths are in unit coordinates.
struct CleanScan {
  Frame frame;
  std::vector<Vec3> points;  // Every point that was not set aside, unmoved, in spatial order.
  std::vector<int> sources;  // For each of `points`, its index in the Scan.
  std::vector<int> strays;   // The points set aside, as indices in the Scan.
  Samples samples;
  double spacing = 0;  // Median, of the raw points.
  double noise = 0;    // Standard deviation across the surface.
};

/// Measures spacing and noise, sets strays aside, denoises and thins.
/// Throws InputError if the points are too few, identical, on a line, or fill a volume.
CleanScan clean(const Scan& scan, const CleanOptions& options, Progress& progress);

/// How far a raw point may lie from a surface that was fitted to `tolerance`: the tolerance itself,
/// widened only where the scan's noise leaves no room inside it.
double promised_tolerance(const CleanScan& scan, double tolerance);

}  // namespace alphasolid
