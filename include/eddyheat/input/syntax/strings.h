#pragma once

#include <optional>
#include <string>
#include <vector>

namespace eddyheat::input
{
/// Without white space at the ends, and with each inner run of it as one space.
std::string normalise_spaces(const std::string &text);

/// The tidy parts between the separators, empty ones too.
std::vector<std::string> split(const std::string &text, char separator);

/// The tidy parts between the commas that stand outside all brackets and braces.
std::vector<std::string> split_outside_brackets(const std::string &text);

/// A tidy text's first word, and the rest.
std::pair<std::string, std::string> first_word(const std::string &text);

std::string lower_case(std::string text);

inline bool is_among(char c, std::string_view set)
{
  return set.find(c) != std::string_view::npos;
}

/// At most so many of its bytes, and no part of a UTF-8 character.
std::string beginning(const std::string &text, std::size_t bytes);

/// "a, b or c"
std::string alternatives(const std::vector<std::string> &words);

/// In single quotes, and cut short if it is too long for a message.
std::string quote(const std::string &text);

/// The one of `known` that the fewest edits turn into `word`, if it is near: at most a third of the letters differ, or
/// one holds the other.
std::optional<std::string> nearest(const std::string &word, const std::vector<std::string> &known);

/// The remedy for an unknown `word`: it names the nearest, if there is one.
std::string suggestion(const std::string &word, const std::vector<std::string> &known, const std::string &otherwise);
} // namespace eddyheat::input
