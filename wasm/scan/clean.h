#pragma once

#include <optional>
#include <vector>

#include "geometry/mesh.h"
#include "geometry/progress.h"
#include "scan/evidence.h"
#include "scan/frame.h"
#include "scan/sampling/viewpoint.h"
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
  std::vector<double> pitch;    // The spacing of the raw points there, across any scan lines.
  std::vector<double> noise;    // Of the raw points there.
  /// Empty, or for each a unit direction towards the side that the scan says is outside.
  std::vector<Vec3> facing;
  double fineness = 1;  // How many times finer than usual the detail is that they were chosen for.
};

/// How the points stand for their surface.
enum class Sampling : std::uint8_t {
  kSurface,   // They lie on it.
  kSections,  // They lie on closed contours of it, and the samples also between those.
  kVoxels,    // They fill it. Only those on the boundary are kept.
};

/// A measured scan. All lengths are in unit coordinates.
struct CleanScan {
  Frame frame;
  std::vector<Vec3> points;  // Every point that was not set aside, unmoved, in spatial order.
  std::vector<int> sources;  // For each of `points`, its index in the Scan.
  std::vector<int> strays;   // The points set aside, as indices in the Scan.
  Samples samples;
  double spacing = 0;  // Median, of the raw points.
  double noise = 0;    // Standard deviation across the surface, where the scan is at its best.
  NoiseField local_noise;
  /// Whether the samples were averaged from points that disagree. No single point is then certain.
  bool denoised = false;
  std::optional<Viewpoint> viewpoint;
  Sampling sampling = Sampling::kSurface;
};

/// Measures spacing and noise, sets strays aside, denoises and thins.
/// Throws InputError if the points are too few, identical, on a line, or fill a volume.
CleanScan clean(const Scan& scan, const CleanOptions& options, Progress& progress);

/// The widened tolerance of the scan's best points.
double promised_tolerance(const CleanScan& scan, double tolerance);

}  // namespace alphasolid
