// The other end is shared/samples.ts.
#include <string>

#include "api/call.h"
#include "scanner/table_scan.h"

namespace alphasolid::api {
namespace {

Json scan_sample(Call& call) {
  const Json& request = call.request();
  const Shape& shape = shape_named(request.at("shape").get<std::string>());
  ScannerOptions options;
  options.points = request.at("points").get<int>();
  options.scale = request.value("scale", options.scale);
  options.noise = request.value("noise", options.noise);
  options.strays = request.value("strays", options.strays);
  call.report("Scanning the sample", 0);
  call.pipeline().set_scan(request.contains("views")
                               ? table_scan(shape, request["views"].get<int>(), options)
                               : virtual_scan(shape, options));
  return {};
}

const Export kScanSample("scanSample", scan_sample);

}  // namespace
}  // namespace alphasolid::api
