// Opens scans and models. The other end is shared/io/open.ts.
#include <string>

#include "api/request.h"
#include "io/decode/file_reader.h"
#include "io/model_file.h"
#include "io/read_scan.h"
#include "io/refusal.h"
#include "io/sample_faces.h"
#include "measure/size.h"

namespace alphasolid::api {
namespace {

/// A file that the caller holds, and whose bytes it copies in when it is told to.
class HostFile final : public ByteSource {
 public:
  HostFile(int index, std::uint64_t size) : index_(index), size_(size) {}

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
  std::uint64_t size_;
};

/// One of the request's files.
class Opened final : public Neighbours {
 public:
  Opened(const Json& files, int index)
      : described(files.at(index)),
        name(described.at("name").get<std::string>()),
        source(index, described.at("size").get<std::uint64_t>()),
        index_(index) {}

  std::optional<std::string> bytes(std::string_view path) const override {
    std::array<double, 2> index_and_size = {-1, 0};
    Call::tell("neighbour", {{"file", index_},
                             {"path", readable(path)},
                             {"address", reinterpret_cast<std::uintptr_t>(&index_and_size)}});
    const auto [index, size] = index_and_size;
    if (index < 0) return {};
    const HostFile found(static_cast<int>(index), static_cast<std::uint64_t>(size));
    Progress silent;
    return FileReader(found, silent).take_rest();
  }

  std::vector<std::string> members() const override {
    return described.value("members", std::vector<std::string>());
  }

  const Json& described;
  const std::string name;
  const HostFile source;

 private:
  int index_;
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

Json open_model(Call& call, const Opened& given) {
  const ModelFile file = read_model(given.source, given.name);
  try {
    if (!is_among(file.method, "apatch subdivision implicit cad"))
      refuse_damaged("it has the unknown method ", excerpt(file.method));
    Model model = model_from(file.method, file.frame, file.surface);
    std::vector<FieldFunction> fields;
    fields.reserve(file.fields.size());
    for (const auto& [name, record] : file.fields)
      fields.push_back(restore_field(name, record, model.surface.get()));
    model.saved_tolerance = file.tolerance;
    call.pipeline().set_model(std::move(model), std::move(fields));
  } catch (const InputError& error) {
    refuse(given.name, ": ", error.what());
  }
  call.pipeline().set_unit(file.unit);
  Json opened = {{"kind", "model"},
                 {"method", file.method},
                 {"frame", to_json(file.frame)},
                 {"tolerance", file.tolerance * file.frame.diameter}};
  if (!file.unit.empty()) opened["unit"] = file.unit;
  return opened;
}

ScanFile read_one(Call& call, const Opened& given) {
  try {
    ScanFile file =
        read_scan(given.source, given.name, {call.request().value("columns", ""), given}, call);
    // The caller may have translated it from a format that only it can read.
    file.format = given.described.value("format", file.format);
    file.y_up = given.described.value("yUp", file.y_up);
    return file;
  } catch (const ColumnsError& error) {
    Call::tell("refusedTable", describe(error.table()));
    throw;
  }
}

ScanFile read_all(Call& call, const Json& files) {
  ScanFile whole;
  for (int index = 0; index < count(files); ++index) {
    const Opened given(files, index);
    if (is_model(given.source))
      refuse(given.name, ": A model cannot be merged. Open it on its own.");
    ScanFile part = read_one(call, given);
    if (count(files) > 1)
      for (std::string& note : part.notes) note = concat(given.name, ": ", note);
    merge(whole, std::move(part));
  }
  settle(whole);
  return whole;
}

/// The scan before stays if this fails.
Json open_files(Call& call) {
  const Json& files = call.request().at("files");
  if (const Opened first(files, 0); count(files) == 1 && is_model(first.source))
    return open_model(call, first);

  ScanFile file = read_all(call, files);
  Json opened = {{"kind", "scan"},
                 {"input", describe(file.scan)},
                 {"format", file.format},
                 {"skipped", file.skipped},
                 {"up", file.y_up ? "y" : "z"}};
  if (!file.unit.empty()) opened["unit"] = file.unit;
  for (const auto& [name, origin] : file.field_origins)
    if (origin != 0) opened["fieldOrigins"].push_back({{"name", name}, {"origin", origin}});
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

ScanFile read_files(Call& call) { return read_all(call, call.request().at("files")); }

}  // namespace alphasolid::api
