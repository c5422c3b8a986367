#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "geometry/half_edge/crossing_guard.h"
#include "geometry/half_edge/half_edge_mesh.h"
#include "scan/targets.h"

namespace alphasolid {

/// A target and its squared distance from the face that holds it.
struct Held {
  int target;
  float squared_distance;
};

/// How well some faces fit the targets that they hold.
struct Misfit {
  double energy = 0;  // The sum of the squared distances.
  double worst = 0;   // The largest distance, in allowances.
  double excess = 0;  // The sum of the squares of what the distances have above one allowance.
  double tilt = 0;    // The worst face's mean of 1 - cos, against its targets' axes.
};

/// The shape quality that an edit may fall to where a target or a feature calls for it.
constexpr double kLeastForcedQuality = 0.08;
/// No edit that only saves vertices or energy makes an edge bend more.
constexpr double kLargestBend = radians(125);

/// As on a tube with seven sides: any coarser, and no hull could be built for its patches.
constexpr double kLargestMeanTilt = 0.04;

/// An edit, with the faces that would then hold the targets.
struct Trial {
  MeshEdit edit;
  std::vector<std::pair<int, Held>> holders;  // Each with an index into the edit's `added`.
  Misfit misfit;
  SmallVector<Misfit> faces;  // That of each new face.
};

/// A mesh whose faces know the targets that are nearest to them, so that an edit can be judged by
/// those of the few faces that it touches (Hoppe et al. 1994, phase 2).
class FittedMesh {
 public:
  FittedMesh(const Mesh& mesh, const std::vector<Target>& targets);
  FittedMesh(const FittedMesh&) = delete;
  FittedMesh& operator=(const FittedMesh&) = delete;
  ~FittedMesh() = default;

  const HalfEdgeMesh& mesh() const { return mesh_; }
  const std::vector<Target>& targets() const { return targets_; }
  const std::vector<Held>& held_by(FaceId f) const { return held_[f]; }

  void add_targets(const std::vector<Target>& targets);
  /// Gives each target to its nearest face. Edits can leave one with a neighbour of that face.
  void reassign();

  Misfit misfit(const SmallVector<FaceId>& faces) const;

  /// Fits the edit's free vertex, if it has one, in this many steps. With `to_worst`, far targets
  /// pull much harder than least squares would have them.
  Trial fit(MeshEdit planned, int steps, bool to_worst = false) const;
  /// Finds the trial's holders and misfit. It gives up, with false, once that passes `ceiling`.
  bool measure(Trial& trial, const Misfit& ceiling) const;
  /// Both, with no ceiling.
  Trial trial(MeshEdit planned, int steps, bool to_worst = false) const;

  /// Does nothing if the mesh would cross itself.
  bool try_apply(const Trial& trial);

 private:
  void assign_from(int first);

  HalfEdgeMesh mesh_;
  CrossingGuard guard_;
  std::vector<Target> targets_;
  std::vector<std::vector<Held>> held_;
  std::vector<Misfit> misfits_;  // For each face.
};

}  // namespace alphasolid
