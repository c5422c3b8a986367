#pragma once

#include "field/spline_level.h"
#include "surface/surface.h"

namespace alphasolid {

/// A constant and ever finer corrections (Lee, Wolberg and Shin 1997).
struct MultilevelSpline final : FieldSpline {
  double constant = 0;
  std::vector<SplineLevel> levels;

  /// A point's detail is the step of the finest level that reaches it.
  std::vector<Value> at(std::span<const Vec3> points) const override;
  int coefficient_count() const override;
  SurfaceRecord record() const override;
  /// Throws InputError if the record is damaged.
  static MultilevelSpline restore(const SurfaceRecord& record);
};

}  // namespace alphasolid
