// What the page shows before a result is ready. The other end is shared/stages/views.ts.
#include "api/view.h"
#include "pipeline/rough_solid.h"

namespace alphasolid::api {
namespace {

Json view_rough_solid(Call& call) {
  const View view(call);
  Json shown = view.mesh(rough_solid(call.pipeline().scan(), call));
  shown["sharpEdges"] = view.edges({});
  return shown;
}

const Export kViewRoughSolid("viewRoughSolid", view_rough_solid);

}  // namespace
}  // namespace alphasolid::api
