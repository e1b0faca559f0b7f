#pragma once

#include <eddyheat/base/errors.h>
#include <eddyheat/base/tape.h>

#include <filesystem>
#include <fstream>
#include <functional>
#include <map>

namespace eddyheat
{
/// A checkpoint's named parts, on their way to its file or from it. doc/restart.md has the format.
///
/// A part is common to all ranks, or it is spread over them as records with keys that do not depend on the ranks. No
/// rank holds more of a spread part than its own records and one other rank's. All functions are collective.
class Archive
{
public:
  /// Rises whenever a part changes its layout. What restores such a part must still read the earlier ones.
  static constexpr int newest_format = 1;

  /// Hands the bytes to `sink` on the first rank. All ranks get the RunError that it throws.
  explicit Archive(std::function<void(const std::string &)> sink);

  /// Restores from a file, which it checks whole at once. Throws InputError, then or later, if that will not do.
  explicit Archive(std::filesystem::path file);

  bool restores() const { return !sink; }
  bool has(const std::string &name) const { return blocks.count(name) > 0; }

  /// For a part that earlier versions did not write: false if it is to be restored and is not there.
  bool may_keep(const std::string &name) const { return !restores() || has(name); }

  /// Saves or restores a common part. It is the first rank's that is saved.
  void keep(const std::string &name, const std::function<void(Tape &)> &contents);

  template <class... Values>
  void keep_values(const std::string &name, Values &...values)
  {
    keep(name, [&](Tape &tape) { tape(values...); });
  }

  using Key = std::array<int, 5>;

  /// Saves a record for each of this rank's keys, whose index `contents` gets.
  void save_records(const std::string &name, const std::vector<Key> &keys,
                    const std::function<void(std::size_t, Tape &)> &contents);

  /// Shows each rank all records. `visit` returns whether it has read one, and must not communicate.
  void visit_records(const std::string &name, const std::function<bool(const Key &, Tape &)> &visit);

  /// Ends the saving, without which the file is void.
  void close();

  /// That the file cannot be restored from.
  InputError refusal(const std::string &cause) const;

private:
  void put(const std::string &name, const std::string &bytes);
  void index();
  void read(const std::string &name, const std::function<void(Tape &)> &visit_block);

  std::function<void(const std::string &)> sink;
  std::filesystem::path file;
  std::ifstream stream;
  std::multimap<std::string, std::pair<std::streamoff, std::size_t>> blocks; ///< their starts and sizes
};
} // namespace eddyheat
