#pragma once

#include <vector>

#include "apatch/control_net.h"
#include "apatch/fit.h"
#include "geometry/half_edge/crossing_guard.h"

namespace alphasolid {

/// Patches that meet at less than this angle have no clear curve in common.
constexpr double kFaintCrease = radians(15);

/// Changes the base mesh where the patches failed, and keeps the net and the fit's data in step.
/// The mesh never comes to cross itself. One refiner serves one round of changes.
class Refiner {
 public:
  /// `strikes` counts, for each face, how often it and its forebears have been mended.
  Refiner(ControlNet& net, FitData& data, std::vector<int>& strikes);

  /// For a target that lies too far from the surface, whose nearest point there is `foot`.
  void reach_for(int target, const Vec3& foot);
  /// For a face that has no sound hull, or whose patches fold or cross others.
  void mend(FaceId face);
  /// Makes one of the face's sharp edges smooth, if its sides were fitted to meet at less than
  /// this.
  bool smooth_faint_creases(FaceId face, double least_angle);
  /// Flips an edge of the face if that makes its surroundings easier to cover with patches.
  bool improve(FaceId face);
  /// The last resort, which always has sound patches: the flat triangle itself, with straight
  /// sharp edges and singular vertices (Bernardini et al. 1997, figure 7).
  void flatten(FaceId face);

  /// The faces that have changed, or whose targets have.
  const Flags& touched() const { return touched_; }

 private:
  bool interpolate(FaceId face, const Vec3& point);
  bool remove_sliver(FaceId face);
  bool split(HalfEdgeId h, const std::vector<Vec3>& places);
  std::vector<Vec3> places_on(HalfEdgeId h) const;
  std::optional<HalfEdgeMesh::Applied> apply(const MeshEdit& edit);
  void reset_gradients(VertexId v);

  ControlNet& net_;
  HalfEdgeMesh& mesh_;
  FitData& data_;
  std::vector<int>& strikes_;
  CrossingGuard guard_;
  std::vector<std::vector<int>> held_;
  Flags touched_;
};

}  // namespace alphasolid
