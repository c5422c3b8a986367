#pragma once

#include <vector>

#include "brep/fit/route.h"

namespace alphasolid::brep {

/// Where the faces are to meet. Routes leave their borders, so faces cover not quite their charts.
struct Layout {
  std::vector<Border> borders;
  std::vector<Route> routes;             // For each border.
  std::vector<std::vector<Loop>> loops;  // For each chart, with the outer one first.
  std::vector<int> owners;               // For each triangle: the chart whose face covers it.
  std::vector<int> tangled;              // Charts for which no sound outline was found.
};

Layout lay_out(const Atlas& atlas, double tolerance);

}  // namespace alphasolid::brep
