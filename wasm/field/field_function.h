#pragma once

#include <optional>
#include <string>

#include "field/spline_level.h"
#include "surface/surface.h"

namespace alphasolid {

/// A field as a C1 function of unit coordinates, meant for points of the surface it was fitted on.
struct FieldFunction {
  std::string name;
  double low = 0;  // The range of what was measured, which the function never leaves.
  double high = 0;
  MultilevelSpline shares;                   // 0 at `low` and 1 at `high`.
  std::optional<MultilevelSpline> coverage;  // Below a half in a region with no values.
  double spacing = 0;  // Of the points, in unit coordinates: there is no finer detail to show.

  // In the field's own units.
  double tolerance = 0;
  double noise = 0;  // Standard deviation.
  double max_error = 0;
  double rms_error = 0;
  int checked = 0;  // The number of points that the errors are over.

  struct Value {
    double value = 0;   // NaN in a gap.
    double detail = 1;  // The size of the function's finest features there.
  };
  Value at(const Vec3& point) const;
  int coefficient_count() const;
};

SurfaceRecord field_record(const FieldFunction& field);
/// Throws InputError if the record is damaged.
FieldFunction restore_field(const std::string& name, const SurfaceRecord& record);

}  // namespace alphasolid
