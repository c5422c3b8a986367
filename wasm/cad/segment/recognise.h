#pragma once

#include <optional>
#include <vector>

#include "cad/segment/primitive_fit.h"

namespace alphasolid::cad {

/// An even selection of a region's raw points.
struct Patch {
  std::vector<Vec3> points;
  std::vector<Vec3> normals;  // Rough, and outward.
  /// Empty, or what each point costs on the best face next door. A border runs between vertices, so
  /// some of a region's points are its neighbours', and would bend a narrow face's fit.
  std::vector<double> next_door;

  /// How many have a face next door.
  int at_border() const;
  /// Those that a surface explains better than the faces next door do.
  std::vector<Vec3> points_of(const Primitive& surface, double noise) const;
  /// Of all the points, each on the surface or next door.
  double cost(const Primitive& surface, double noise) const;
};

struct Candidate {
  Primitive surface;
  Held held = Held::kNothing;  // What it has taken from a neighbour.
  double cost = 0;             // Its misfit, and the price of its parameters.
};

/// In squared deviations, for a fit to this many points. It grows with their number, so that a
/// slight pattern in the scanner's errors does not buy a less simple kind.
double parameter_price(const Candidate& candidate, int points);

Candidate fit_plane(const Patch& patch, double noise);

/// Fits `start` again. Nothing, if it then makes no sense.
std::optional<Candidate> refit(const Candidate& start, const Patch& patch, double noise);

/// The primitive of least cost. It tries each kind from the normals alone, and then along and about
/// the axes of the `neighbours`, which settles a narrow face that could not settle itself.
Candidate recognise(const Patch& patch, double noise, std::span<const Primitive> neighbours,
                    std::span<const Candidate> known = {});

}  // namespace alphasolid::cad
