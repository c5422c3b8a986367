// Opens scans and models. The other end is shared/io/open.ts.
#include <string>

#include "api/request.h"
#include "io/model_file.h"
#include "io/read_scan.h"
#include "io/refusal.h"
#include "io/sample_faces.h"
#include "measure/size.h"

namespace alphasolid::api {
namespace {

/// A file of the request, whose bytes the caller copies in when it is told to.
class HostFile final : public ByteSource {
 public:
  HostFile(const Json& files, int index)
      : index_(index),
        name_(files.at(index).at("name").get<std::string>()),
        size_(files.at(index).at("size").get<std::uint64_t>()) {}

  const std::string& name() const { return name_; }
  std::uint64_t size() const override { return size_; }

  void read(std::uint64_t offset, std::span<char> into) const override {
    std::uint8_t done = 0;
    Call::tell("read", {{"file", index_},
                        {"offset", offset},
                        {"length", into.size()},
                        {"address", reinterpret_cast<std::uintptr_t>(into.data())},
                        {"doneAddress", reinterpret_cast<std::uintptr_t>(&done)}});
    if (done == 0) refuse("The file cannot be read.");
  }

 private:
  int index_;
  std::string name_;
  std::uint64_t size_;
};

Json describe(const Scan& scan) {
  const Box box = bounds(scan.points);
  Json fields = Json::array();
  for (const Field& field : scan.fields) fields.push_back(field.name);
  return {{"points", scan.points.size()},
          {"min", to_json(box.min())},
          {"max", to_json(box.max())},
          {"fields", fields}};
}

Json describe(const TablePreview& table) {
  return {{"names", table.names}, {"roles", table.roles}, {"rows", table.rows}};
}

Json open_model(Call& call, const HostFile& source) {
  const ModelFile file = read_model(source, source.name());
  try {
    if (!is_among(file.method, "apatch subdivision implicit"))
      refuse_damaged("it has the unknown method ", excerpt(file.method));
    Model model = restore_model(to_method(file.method), file.frame, file.surface);
    std::vector<FieldFunction> fields;
    fields.reserve(file.fields.size());
    for (const auto& [name, record] : file.fields)
      fields.push_back(restore_field(name, record, model.surface.get()));
    model.saved_tolerance = file.tolerance;
    call.pipeline().set_model(std::move(model), std::move(fields));
  } catch (const InputError& error) {
    refuse(source.name(), ": ", error.what());
  }
  call.pipeline().set_unit(file.unit);
  Json opened = {{"kind", "model"},
                 {"method", file.method},
                 {"frame", to_json(file.frame)},
                 {"tolerance", file.tolerance * file.frame.diameter}};
  if (!file.unit.empty()) opened["unit"] = file.unit;
  return opened;
}

ScanFile read_one(Call& call, const HostFile& source) {
  try {
    return read_scan(source, source.name(), {.columns = call.request().value("columns", "")}, call);
  } catch (const ColumnsError& error) {
    Call::tell("refusedTable", describe(error.table()));
    throw;
  }
}

ScanFile read_all(Call& call, const Json& files) {
  ScanFile whole;
  for (int index = 0; index < count(files); ++index) {
    const HostFile source(files, index);
    if (is_model(source)) refuse(source.name(), ": A model cannot be merged. Open it on its own.");
    ScanFile part = read_one(call, source);
    if (count(files) > 1)
      for (std::string& note : part.notes) note = concat(source.name(), ": ", note);
    merge(whole, std::move(part));
  }
  return whole;
}

/// The scan before stays if this fails.
Json open_files(Call& call) {
  const Json& files = call.request().at("files");
  if (const HostFile first(files, 0); count(files) == 1 && is_model(first))
    return open_model(call, first);

  ScanFile file = read_all(call, files);
  Json opened = {{"kind", "scan"},
                 {"input", describe(file.scan)},
                 {"format", file.format},
                 {"skipped", file.skipped}};
  if (!file.unit.empty()) opened["unit"] = file.unit;
  if (!file.table.roles.empty()) opened["table"] = describe(file.table);
  if (std::optional<Scan> sampled = sample_faces(file)) {
    file.notes.push_back(concat("The mesh is coarse, so ",
                                counted(sampled->points.size() - file.scan.points.size(), "point"),
                                " were spread over its faces."));
    file.scan = std::move(*sampled);
  }
  opened["notes"] = file.notes;
  call.pipeline().set_scan(std::move(file.scan));
  call.pipeline().set_unit(file.unit);
  return opened;
}

Json describe_scan(Call& call) { return describe(call.pipeline().scan()); }

const Export kOpenFiles("openFiles", open_files);
const Export kDescribeScan("describeScan", describe_scan);

}  // namespace
}  // namespace alphasolid::api
