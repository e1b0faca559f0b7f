#pragma once

#include <eddyheat/input/syntax/scanner.h>

namespace eddyheat::input
{
/// The Material sections of the library's files. All of it throws InputError.
class Library
{
public:
  /// Reads the folders that EDDYHEAT_MATERIALS lists, and then the program's own. An earlier name hides a later one.
  Library();

  const std::vector<std::filesystem::path> &folders() const { return searched; }

  /// Those that no other hides.
  std::vector<const Block *> visible() const;

  /// Null if there is none of that name.
  const Block *find(const std::string &name) const;

  /// A Material section with what it inherits in place of its `Based on`.
  Block written_out(const Block &material) const;

  /// `others` are further names that the user may have meant.
  [[noreturn]] void refuse_unknown(const Assignment &naming, std::vector<std::string> others) const;

private:
  void read_folder(const std::filesystem::path &folder);
  Block written_out(const Block &material, std::vector<const Block *> candidates) const;

  std::vector<std::filesystem::path> searched;
  std::vector<Block> materials;
};

/// Makes a case stand without the library, which is read only if it is needed: each region then names a Material
/// section of the case letter for letter, or air, and no section has a `Based on`. Throws InputError.
void expand_library_materials(Document &document);
} // namespace eddyheat::input
