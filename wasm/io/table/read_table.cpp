#include "geometry/parallel.h"
#include "io/column_names.h"
#include "io/readers.h"
#include "io/refusal.h"
#include "io/scan_builder.h"
#include "io/table/table_layout.h"

namespace alphasolid {
namespace {

std::vector<std::string> first_lines(FileReader& reader) {
  constexpr std::size_t kLines = 1000, kBytes = 1 << 20;
  std::vector<std::string> lines;
  for (std::string_view line;
       lines.size() < kLines && reader.offset() < kBytes && reader.next_line(line);)
    lines.emplace_back(line);
  return lines;
}

/// Counts lines or cells of one kind, and remembers the first for the user.
struct Tally {
  std::int64_t total = 0;
  std::string first;

  void add(std::int64_t line, std::string_view text) {
    if (total++ == 0) first = concat("line ", line, ": ", excerpt(text));
  }
};

/// Notices a list of faces below a list of vertices: rows of whole numbers that could count the
/// rows above them, which were not whole.
class FaceWatch {
 public:
  void see(const Vec3& position, std::int64_t line) {
    const bool could_be_face = position.minCoeff() >= 0 &&
                               position.maxCoeff() <= static_cast<double>(rows_ - run_) &&
                               position == position.array().floor().matrix() && !position.isZero(0);
    ++rows_;
    if (could_be_face && run_++ == 0) first_line_ = line;
    if (could_be_face) return;
    run_ = 0;
    if (position != position.array().floor().matrix()) ++fractional_;
  }

  void check() const {
    constexpr int kLeastFaces = 12;
    const std::int64_t vertices = rows_ - run_;
    if (run_ >= kLeastFaces && 4 * run_ >= vertices && 2 * fractional_ > vertices)
      refuse("From line ", first_line_,
             " on the rows are whole numbers, like a mesh's faces and "
             "unlike the points above. Remove them, or export the mesh as PLY, OBJ or OFF.");
  }

 private:
  std::int64_t rows_ = 0;
  std::int64_t fractional_ = 0;
  std::int64_t run_ = 0;
  std::int64_t first_line_ = 0;
};

class TableReader {
 public:
  TableReader(FileReader& reader, const TableLayout& layout)
      : reader_(reader),
        layout_(layout),
        builder_(layout.preview.roles),
        position_(find_roles(layout.preview.roles, kPositionRoles)),
        row_(layout.preview.roles.size()) {
    for (int column = 0; column < count(row_); ++column)
      if (layout.preview.roles[column] != kLeftOut) read_columns_.push_back(column);
  }

  void read_lines() {
    constexpr std::size_t kValuesAtOnce = 1 << 17;
    const std::size_t width = row_.size();
    const Dialect& dialect = layout_.dialect;
    const bool may_be_plain = layout_.tag.empty() && dialect.separator != dialect.decimal_mark;
    std::vector<double> values;
    Flags plain;
    const auto row = [&](int i) { return std::span(values).subspan(i * width, width); };
    for (std::vector<std::string_view> lines; reader_.next_lines(lines, kValuesAtOnce / width);) {
      values.resize(lines.size() * width);
      plain.resize(lines.size());
      parallel_for(
          count(lines),
          [&](int i) {
            plain[i] = may_be_plain &&
                       parse_plain_row(lines[i], dialect.separator, dialect.decimal_mark, row(i)) &&
                       has_position(row(i));
          },
          2048);
      for (int i = 0; i < count(lines); ++i) {
        if (++line_number_ > layout_.first_row && plain[i]) {
          add(row(i));
        } else {
          read_odd_line(lines[i]);
        }
      }
    }
  }

  ScanFile finish(bool counts_are_sure) && {
    faces_.check();
    const std::uint64_t rows = builder_.rows() + unread_rows_.total;
    if (counts_are_sure && rows < announced_)
      refuse_cut_short("at line ", reader_.line_number(), ", after ", rows, " of its ",
                       counted(announced_, "point"));
    if (unread_rows_.total > builder_.rows())
      throw ColumnsError(
          concat("Most rows have no three numbers where the coordinates should be, such as ",
                 unread_rows_.first, ". Mend them, or assign the columns (--columns)."),
          layout_.preview);

    ScanFile file = std::move(builder_).finish(counts_are_sure ? "PTS" : "text table");
    file.skipped += unread_rows_.total;
    file.notes.insert(file.notes.begin(), layout_.notes.begin(), layout_.notes.end());
    if (unread_rows_.total > 0)
      file.notes.push_back(concat("Skipped ", counted(unread_rows_.total, "row"),
                                  " with no readable point, first at ", unread_rows_.first, "."));
    if (unread_cells_.total > 0)
      file.notes.push_back(concat("Left a gap for ", counted(unread_cells_.total, "cell"),
                                  " with no number, first at ", unread_cells_.first, "."));
    if (rows < announced_)
      file.notes.push_back(concat("The file may be cut short: it announces ",
                                  counted(announced_, "row"), " and has ", rows, "."));
    file.unit = layout_.unit;
    file.degrees = layout_.degrees;
    file.table = layout_.preview;
    return file;
  }

 private:
  void add(std::span<const double> row) {
    faces_.see({row[position_[0]], row[position_[1]], row[position_[2]]}, line_number_);
    builder_.add(row);
  }

  bool has_position(std::span<const double> row) const {
    return std::all_of(position_.begin(), position_.end(),
                       [&](int column) { return std::isfinite(row[column]); });
  }

  /// Any line that is more or less than a plain number in each column.
  void read_odd_line(std::string_view line) {
    const std::string_view content = trimmed(line);
    if (content.empty() ||
        (!is_digit(content[0]) && content[0] != '-' && comment_mark(content) > 0))
      return;
    layout_.dialect.split(line, cells_);
    if (cells_.empty()) return;
    const bool above = line_number_ <= layout_.first_row;
    const auto announced = cells_.size() == 1 ? parse_count(cells_[0]) : std::nullopt;
    if (announced && (above || (announced_ > 0 && !reader_.line_was_open()))) {
      announced_ += *announced;
    } else if (!above && !add_row()) {
      constexpr int kMostJudged = 1000;  // A header is slow to judge.
      if (unread_rows_.total < kMostJudged && moves_position(line, layout_))
        refuse("Line ", line_number_,
               " is a new header, with x, y and z in other columns. "
               "Split the file there, and open the parts together.");
      unread_rows_.add(line_number_, line);
    }
  }

  /// A row of another width is safe to read only if the odd cells cannot have moved the position.
  bool cells_are_in_place() const {
    if (!layout_.tag.empty()) return cells_[0] == layout_.tag;
    if (cells_.size() == row_.size()) return true;
    if (layout_.dialect.separator == ' ') return position_ == std::array{0, 1, 2};
    return cells_.size() < row_.size() || layout_.dialect.separator != ',';
  }

  bool add_row() {
    if (!cells_are_in_place()) return false;
    std::string_view unread;
    for (const int column : read_columns_) {
      const std::string_view cell = column < count(cells_) ? cells_[column] : std::string_view();
      const auto number = layout_.dialect.number(cell);
      row_[column] = number.value_or(kGap);
      if (!number && !cell.empty()) unread = cell;
    }
    if (!has_position(row_)) return false;
    if (!unread.empty()) unread_cells_.add(line_number_, unread);
    add(row_);
    return true;
  }

  FileReader& reader_;
  const TableLayout& layout_;
  ScanBuilder builder_;
  std::array<int, 3> position_;
  std::vector<int> read_columns_;
  std::vector<std::string_view> cells_;
  std::vector<double> row_;
  std::int64_t line_number_ = 0;
  std::uint64_t announced_ = 0;
  FaceWatch faces_;
  Tally unread_rows_;
  Tally unread_cells_;
};

/// Refuses a file that is far over the limit before reading it. Rows further on may be longer.
void check_estimated_rows(const FileReader& reader, const std::vector<std::string>& lines) {
  constexpr std::uint64_t kLeeway = 2;
  std::uint64_t longest = 1;
  for (const std::string& line : lines) longest = std::max<std::uint64_t>(longest, line.size() + 2);
  check_capacity(reader.size() / longest / kLeeway, 0);
}

}  // namespace

ScanFile read_table(FileReader& reader, const TableHints& hints) {
  const std::vector<std::string> lines = first_lines(reader);
  const TableLayout layout = find_layout(lines, hints);
  check_estimated_rows(reader, lines);
  TableReader table(reader, layout);
  reader.start_text();
  table.read_lines();
  return std::move(table).finish(hints.pts);
}

}  // namespace alphasolid
