#pragma once

#include "brep/brep.h"

namespace alphasolid::brep {

/// Gives a seam to a face that goes all the way round its surface, so that its loops close in its
/// parameters. Turns the surface's frame so that the parameters do not jump inside the face.
/// Edges that the seam ends on are split, and their second parts come last, as does the seam.
/// False if the loops do not bound a face.
bool cut_seam(Brep& brep, int face);

/// Moves the loop that holds the others to the front.
void put_outer_loops_first(Brep& brep);

}  // namespace alphasolid::brep
