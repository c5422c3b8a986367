#pragma once

#include <algorithm>
#include <vector>

#include "geometry/vec.h"

namespace alphasolid::brep {

/// The four uniform cubic B-splines that are not zero at `t`, which runs from 0 to 1 over all
/// spans.
struct SplineBasis {
  SplineBasis(double t, int spans)
      : first(static_cast<int>(std::clamp(t * spans, 0.0, spans - 1.0))) {
    const double s = t * spans - first, r = 1 - s;
    values = Vec4(r * r * r, 4 - 3 * s * s * (1 + r), 4 - 3 * r * r * (1 + s), s * s * s) / 6;
    slopes = Vec4(-r * r, s * (3 * s - 4), r * (4 - 3 * r), s * s) * spans / 2;
  }

  int first;
  Vec4 values;
  Vec4 slopes;
};

/// The same uniform spline's controls, for knots that are clamped at both ends.
inline std::vector<Vec3> clamped(const std::vector<Vec3>& controls) {
  std::vector<Vec3> result = controls;
  const int last = count(controls) - 1;
  for (const int step : {1, -1}) {
    const int end = step > 0 ? 0 : last;
    result[end] = (controls[end] + 4 * controls[end + step] + controls[end + 2 * step]) / 6;
    result[end + step] = (2 * controls[end + step] + controls[end + 2 * step]) / 3;
  }
  return result;
}

}  // namespace alphasolid::brep
