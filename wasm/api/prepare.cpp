// What is done to a scan before the stages. The other end is shared/prepare.ts.
#include "prepare/prepare.h"

#include "api/placement.h"
#include "measure/size.h"
#include "scan/transform.h"

namespace alphasolid::api {
namespace {

void replace_scan(Pipeline& pipeline, Scan scan) {
  std::string unit = pipeline.unit();
  pipeline.set_scan(std::move(scan));
  pipeline.set_unit(std::move(unit));
}

PrepareOptions options_of(const Json& request) {
  PrepareOptions options{.remove_table = request.at("table") == "remove",
                         .align = request.at("align").get<bool>()};
  for (const Json& given : request.value("picks", Json::array())) {
    PickedPoints& picked = options.picks.emplace_back();
    picked.view = given.at("view").get<int>();
    for (int k = 0; k < 3; ++k) {
      picked.own[k] = to_vec3(given.at("own").at(k));
      picked.placed[k] = to_vec3(given.at("placed").at(k));
    }
  }
  return options;
}

Json describe(const Preparation::AlignedView& view) {
  constexpr std::array kPlacings = {"fixed",     "inPlace", "matched",  "picked",
                                    "unmatched", "sliding", "ambiguous"};
  const ViewAlignment& found = view.alignment;
  Json described = {{"name", view.name},
                    {"placing", kPlacings.at(static_cast<int>(found.placing))},
                    {"pose", to_json(view.pose)},
                    {"overlap", found.overlap}};
  if (found.overlap > 0) described["residual"] = found.residual;
  return described;
}

/// For the page to show, about their own centre.
Json left_out_points(Call& call, int view, const std::vector<Vec3>& points) {
  const Vec3 centre = bounds(points).center();
  std::vector<float> offsets;
  for (const Vec3& point : points)
    for (const double x : Vec3(point - centre)) offsets.push_back(static_cast<float>(x));
  return {{"view", view}, {"centre", to_json(centre)}, {"offsets", call.give(std::move(offsets))}};
}

Json prepare_scan(Call& call) {
  Preparation done = prepare(call.pipeline().scan(), options_of(call.request()), call);
  if (done.scan) replace_scan(call.pipeline(), std::move(*done.scan));
  Json reply = {{"views", Json::array()},
                {"leftOut", Json::array()},
                {"tables", done.tables},
                {"tablePoints", done.table_points},
                {"basePoints", done.base_points},
                {"outOfRegister", done.out_of_register},
                {"sources", call.give(std::move(done.sources))}};
  if (done.up) reply["down"] = to_json(Vec3(-*done.up));
  for (int v = 0; v < count(done.views); ++v) {
    reply["views"].push_back(describe(done.views[v]));
    if (!done.views[v].left_out.empty())
      reply["leftOut"].push_back(left_out_points(call, v, done.views[v].left_out));
  }
  return reply;
}

Json scale(Call& call) {
  Scan scan = call.pipeline().scan();
  scale_scan(scan, call.request().at("factor").get<double>());
  replace_scan(call.pipeline(), std::move(scan));
  return {};
}

Json view_ends(Call& call) {
  Json ends = Json::array();
  for (const alphasolid::View& view : call.pipeline().scan().views) ends.push_back(view.end);
  return ends;
}

const Export kPrepareScan("prepareScan", prepare_scan);
const Export kScaleScan("scaleScan", scale);
const Export kViewEnds("viewEnds", view_ends);

}  // namespace
}  // namespace alphasolid::api
