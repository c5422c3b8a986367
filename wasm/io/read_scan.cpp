#include "io/read_scan.h"

#include <algorithm>

#include "io/numbers.h"
#include "io/readers.h"
#include "io/refusal.h"
#include "io/scalar.h"
#include "io/scan_builder.h"

namespace alphasolid {
namespace {

constexpr std::size_t kSniffedBytes = 1 << 16;

/// Files that are dropped by mistake.
void refuse_known_strangers(std::string_view start) {
  constexpr std::array<std::array<std::string_view, 2>, 11> kStrangers = {{
      {"\x89PNG", "a PNG image"},
      {"\xff\xd8\xff", "a JPEG image"},
      {"%PDF", "a PDF document"},
      {"PK\x03\x04", "a ZIP archive, such as a workbook or a 3MF model"},
      {"\xd0\xcf\x11\xe0", "an Office document"},
      {"7z\xbc\xaf", "a 7-Zip archive"},
      {"glTF", "a GLB model"},
      {"ISO-10303-21", "a STEP model"},
      {"version https://git-lfs", "a Git LFS pointer"},
      {"<!DOCTYPE", "a web page"},
      {"<html", "a web page"},
  }};
  for (const auto& [signature, kind] : kStrangers)
    if (start.starts_with(signature))
      refuse("The file is ", kind, ", not a scan. Export the points as PLY, E57, LAS, CSV or XYZ.");
}

bool has_size_of_binary_stl(std::string_view start, std::uint64_t size) {
  return start.size() > 84 &&
         size == 84 + 50 * std::uint64_t{load<std::uint32_t>(start.data() + 80)};
}

bool is_binary(std::string_view start) {
  constexpr std::size_t kRarest = 100;  // Text may hold a stray control character or two.
  const std::size_t controls = std::count_if(
      start.begin(), start.end(), [](char c) { return static_cast<unsigned char>(c) < '\t'; });
  return controls > start.size() / kRarest;
}

/// The words of the first lines that are not comments.
std::vector<std::vector<std::string>> first_statements(std::string_view start) {
  constexpr std::size_t kStatements = 30;
  std::vector<std::vector<std::string>> statements;
  while (!start.empty() && statements.size() < kStatements) {
    const std::string_view line = start.substr(0, start.find_first_of("\r\n"));
    start.remove_prefix(std::min(line.size() + 1, start.size()));
    std::vector<std::string> words = words_of(line.substr(0, line.find('#')));
    if (!words.empty()) statements.push_back(std::move(words));
  }
  return statements;
}

bool is_off_keyword(std::string_view word) {
  const std::size_t at = word.find("OFF");
  return at != std::string_view::npos &&
         is_among(word.substr(0, at + 3),
                  "OFF COFF NOFF CNOFF NCOFF STOFF STCOFF STNOFF STCNOFF") &&
         (at + 3 == word.size() || is_digit(word[at + 3]));
}

bool has_ptx_header(const std::vector<std::vector<std::string>>& statements) {
  constexpr std::array<std::size_t, 10> kWords = {1, 1, 3, 3, 3, 3, 4, 4, 4, 4};
  return statements.size() >= kWords.size() &&
         std::equal(kWords.begin(), kWords.end(), statements.begin(),
                    [](std::size_t size, const auto& words) {
                      return words.size() == size && parse_number(words[0]);
                    });
}

ScanFile read_by_content(FileReader& reader, std::string_view extension,
                         const ReadOptions& options) {
  const std::string_view raw = reader.peek(kSniffedBytes);
  if (raw.starts_with("LASF")) return read_las(reader);
  if (raw.starts_with("ASTM-E57")) return read_e57(reader);
  if (has_size_of_binary_stl(raw, reader.size())) return read_binary_stl(reader);
  if (extension == "stl" && !raw.starts_with("ply") && is_binary(raw) &&
      !raw.starts_with("\xff\xfe")) {
    refuse_known_strangers(raw);
    return read_binary_stl(reader);
  }
  refuse_known_strangers(raw);

  reader.start_text();
  const std::string_view start = reader.peek(kSniffedBytes);
  if (start.find_first_not_of(" \t\r\n") == std::string_view::npos && start.size() < kSniffedBytes)
    refuse("The file is empty. Export the scan again.");
  const auto statements = first_statements(start);
  const auto has = [&](std::string_view keywords, std::size_t least_words) {
    return std::any_of(statements.begin(), statements.end(), [&](const auto& words) {
      return words.size() >= least_words && is_among(lower_case(words[0]), keywords);
    });
  };
  const std::string first = statements.empty() ? "" : statements[0][0];
  if (lower_case(first) == "ply") return read_ply(reader);
  if (start.starts_with("# .PCD") || (has("fields columns", 4) && has("data", 2)))
    return read_pcd(reader);
  if (is_off_keyword(first)) return read_off(reader);
  if (is_binary(start))
    refuse(
        "The file is not in a format that can be recognised. Export the points as PLY, E57, "
        "LAS, CSV or XYZ.");
  if (has("facet", 1) && has("vertex", 4)) return read_text_stl(reader);
  if (has("v", 4) || (extension == "obj" && has("mtllib o g vn vt", 1))) return read_obj(reader);
  if (has_ptx_header(statements)) return read_ptx(reader);
  return read_table(reader, {options.columns, extension == "pts"});
}

/// Of the content: "scan.xyz.gz" gives "xyz".
std::string extension_of(std::string_view name) {
  std::string lower = lower_case(name);
  if (lower.ends_with(".gz")) lower.resize(lower.size() - 3);
  return lower.substr(lower.rfind('.') + 1);
}

/// After the file, and in a file of several after their own names or their numbers.
void name_views(ScanFile& file, std::string_view name) {
  std::vector<View>& views = file.scan.views;
  for (int k = 0; k < count(views); ++k) {
    const std::string own = views[k].name.empty() ? concat("scan ", k + 1) : views[k].name;
    views[k].name = count(views) == 1 ? readable(name) : concat(readable(name), ", ", own);
    views[k].unit = file.unit;
  }
}

template <class Item>
void extend(std::vector<Item>& whole, std::size_t size_before, const std::vector<Item>& part,
            std::size_t size_after, const Item& gap) {
  if (whole.empty() && part.empty()) return;
  whole.reserve(size_after);
  whole.resize(size_before, gap);
  whole.insert(whole.end(), part.begin(), part.end());
  whole.resize(size_after, gap);
}

}  // namespace

ScanFile read_scan(const ByteSource& source, std::string_view name, const ReadOptions& options,
                   Progress& progress) {
  try {
    FileReader reader(source, progress);
    ScanFile file = read_by_content(reader, extension_of(name), options);
    if (file.scan.points.empty())
      refuse("The file holds no points", file.skipped > 0 ? " with finite coordinates" : "",
             ". Export the scan again.");
    if (file.skipped > 0 && file.table.roles.empty())
      file.notes.push_back(
          concat("Skipped ", counted(file.skipped, "record"), " with no valid position."));
    if (!options.columns.empty() && file.table.roles.empty())
      file.notes.push_back(
          concat("The columns were not applied: ", file.format, " names its own."));
    name_views(file, name);
    return file;
  } catch (const ColumnsError& error) {
    throw ColumnsError(concat(readable(name), ": ", error.what()), error.table());
  } catch (const InputError& error) {
    refuse(readable(name), ": ", error.what());
  }
}

void merge(ScanFile& whole, ScanFile part) {
  if (whole.format.empty()) {
    whole = std::move(part);
    return;
  }
  Scan& scan = whole.scan;
  const std::size_t before = scan.points.size(), after = before + part.scan.points.size();
  const auto named = [](std::vector<Field>& fields, const std::string& name) {
    return std::find_if(fields.begin(), fields.end(),
                        [&](const Field& f) { return f.name == name; });
  };
  for (const Field& field : part.scan.fields)
    if (named(scan.fields, field.name) == scan.fields.end())
      scan.fields.push_back({field.name, {}});
  check_capacity(after, scan.fields.size() + 3);

  extend(scan.points, before, part.scan.points, after, Vec3(Vec3::Zero()));
  extend(scan.normals, before, part.scan.normals, after, Vec3f(Vec3f::Zero()));
  for (Field& field : scan.fields) {
    const auto more = named(part.scan.fields, field.name);
    extend(field.values, before,
           more == part.scan.fields.end() ? std::vector<float>() : std::move(more->values), after,
           static_cast<float>(kGap));
  }
  for (View& view : part.scan.views) {
    view.begin += before;
    view.end += before;
    scan.views.push_back(std::move(view));
  }
  const auto shift = static_cast<int>(before);
  for (const auto& [a, b, c] : part.faces) whole.faces.push_back({a + shift, b + shift, c + shift});

  whole.skipped += part.skipped;
  if (whole.format.find(part.format) == std::string::npos) append(whole.format, ", ", part.format);
  if (whole.unit.empty()) whole.unit = part.unit;
  if (!part.unit.empty() && part.unit != whole.unit)
    part.notes.push_back(concat("The files are in different units, ", whole.unit, " and ",
                                part.unit, ". None was converted."));
  whole.notes.insert(whole.notes.end(), part.notes.begin(), part.notes.end());
  if (whole.table.roles.empty()) whole.table = std::move(part.table);
}

}  // namespace alphasolid
