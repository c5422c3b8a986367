#include "cad/segment/segment.h"

#include "cad/segment/compete.h"
#include "cad/segment/grow_regions.h"

namespace alphasolid::cad {

Segmentation propose_faces(const ScanMesh& mesh, double noise, Progress& progress) {
  Segmentation found{&mesh, noise};
  grow_regions(found, progress);
  move_borders(found);
  return found;
}

void settle_faces(Segmentation& segmentation, Progress& progress) {
  constexpr int kRounds = 4;
  for (int round = 1; round <= kRounds; ++round) {
    progress.report("Finding faces", 0.12 * round);
    refit_surfaces(segmentation);
    merge_surfaces(segmentation);
    move_borders(segmentation);
    dissolve_regions(segmentation);
    if (round >= kRounds - 1) continue;
    if (round == 2) propose_strips(segmentation);
    grow_regions(segmentation, progress);
    move_borders(segmentation);
  }
}

}  // namespace alphasolid::cad
