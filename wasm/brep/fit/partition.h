#pragma once

#include "brep/fit/atlas.h"

namespace alphasolid::brep {

/// Halves each chart that has no axis until it is simple, and a graph over the plane across an
/// axis.
void cut_into_graphs(Atlas& atlas);

/// Joins neighbours that make one such graph, those with the longest border for their size first.
void join_graphs(Atlas& atlas);

/// Cuts a chart at least once, into graphs. A single triangle can only stop being a plane, and
/// gives false if it is none.
bool split_chart(Atlas& atlas, int chart);

}  // namespace alphasolid::brep
