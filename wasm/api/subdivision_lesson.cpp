// The tour's step about subdivision. The other end is web/worker/lessons.ts.
#include <algorithm>

#include "api/lesson.h"
#include "api/view.h"
#include "subdivision/subdivision.h"

namespace alphasolid::api {
namespace {

Json view_levels(Call& call) {
  constexpr int kMostLevels = 4;
  constexpr int kMostTriangles = 300'000;
  const Model& model = call.pipeline().model(settings_of(call), call);
  const auto& surface = dynamic_cast<const SubdivisionSurface&>(*model.surface);
  int most = kMostLevels;
  while (most > 1 && (surface.patch_count() << (2 * most)) > kMostTriangles) --most;
  const int levels = std::clamp(static_cast<int>(value_of(call, 0)), 0, most);

  const Refined refined = surface.refined(levels);
  const View view(call, model.frame);
  Json mesh = view.mesh(refined.mesh());
  mesh["sharpEdges"] = view.edges(refined.sharp_edges());
  return {{"mesh", mesh}, {"most", most}, {"value", levels}};
}

const Export kLevels("lesson subdivision", view_levels);

}  // namespace
}  // namespace alphasolid::api
