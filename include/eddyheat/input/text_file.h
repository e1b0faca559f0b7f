#pragma once

#include <eddyheat/base/errors.h>

#include <filesystem>
#include <vector>

namespace eddyheat::input
{
/// A file's bytes. Throws InputError at `named_at` if it cannot be read.
std::string read_file(const std::filesystem::path &file, const Origin &named_at);

/// The lines of a file's text, whatever their endings, without a byte-order mark and without `#` comments.
/// Throws InputError if what remains is not UTF-8 text.
std::vector<std::string> lines_without_comments(std::string text, const std::string &file);

/// Throws InputError unless `line` is UTF-8 without control characters but tabs: results repeat the user's names.
void require_plain_text(const std::string &line, const Origin &origin);
} // namespace eddyheat::input
