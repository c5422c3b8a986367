#pragma once

#include <algorithm>
#include <string>

#include "surface/surface.h"

namespace alphasolid {

/// A field as a C1 function of unit coordinates, meant for points of the surface it was fitted on.
struct FieldFunction {
  std::string name;
  double low = 0;  // The range of what was measured, which the function never leaves.
  double high = 0;
  SharedSpline shares;    // 0 at `low` and 1 at `high`.
  SharedSpline coverage;  // Null, or below a half in a region with no values.
  double spacing = 0;     // Of the points, in unit coordinates: there is no finer detail to show.

  // In the field's own units.
  double tolerance = 0;
  double noise = 0;  // Standard deviation.
  double max_error = 0;
  double rms_error = 0;
  int checked = 0;  // The number of points that the errors are over.

  /// What the spline's value stands for.
  double from_share(double share) const { return low + std::clamp(share, 0.0, 1.0) * (high - low); }
};

/// For each function, its value at each point: in the field's own units, and NaN in a gap. Quickest
/// when neighbours follow each other.
std::vector<std::vector<FieldSpline::Value>> values_at(std::span<const FieldFunction> functions,
                                                       std::span<const Vec3> points);

SurfaceRecord field_record(const FieldFunction& field);
/// `owner` is the surface that the field lies on, if that may have fitted it. Throws InputError if
/// the record is damaged.
FieldFunction restore_field(const std::string& name, const SurfaceRecord& record,
                            const Surface* owner = nullptr);

}  // namespace alphasolid
