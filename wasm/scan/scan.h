#pragma once

#include <string>
#include <vector>

#include "geometry/vec.h"

namespace alphasolid {

/// A quantity measured at each point. NaN is a gap. Colour is `red`, `green` and `blue`, 0 to 255.
struct Field {
  std::string name;
  std::vector<float> values;
};

/// Points as they were read, in the scan's own coordinates, all finite.
struct Scan {
  std::vector<Vec3> points;
  std::vector<Vec3f> normals;  // Empty, or one for each point. Any of them may be wrong.
  std::vector<Field> fields;
};

}  // namespace alphasolid
