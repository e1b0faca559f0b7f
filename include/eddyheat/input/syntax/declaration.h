#pragma once

#include <eddyheat/input/syntax/quantity.h>

#include <deque>
#include <string>
#include <vector>

namespace eddyheat::input
{
/// An entry's value where the user gives none, as a user would write it. Empty if there is none.
struct Default
{
  Default(const char *everywhere = "") : in_2d(everywhere), in_3d(everywhere) {} // NOLINT(google-explicit-constructor)
  Default(const char *in_2d, const char *in_3d) : in_2d(in_2d), in_3d(in_3d) {}

  std::string in_2d, in_3d;
};

/// The declaration of one parameter.
struct Entry
{
  std::string name;
  Quantity quantity;
  Default fallback;
  std::string meaning;              ///< Markdown; empty if the section's own text explains it
  std::vector<std::string> choices; ///< empty if it is not a choice
};

/// A kind of section. Each derives from this and declares its entries as members, so that a name is typed once and
/// serves the reader, the reference and resolved.prm.
class Declaration
{
public:
  enum class Kind
  {
    single,
    named
  };

  Declaration(std::string keyword, Kind kind, std::string meaning)
      : keyword(std::move(keyword)), named(kind == Kind::named), meaning(std::move(meaning))
  {
  }
  Declaration(const Declaration &) = delete;
  Declaration &operator=(const Declaration &) = delete;

  const std::string keyword; ///< the first word of its title; empty for the top level
  const bool named;
  const std::string meaning;

  const std::deque<Entry> &entries() const { return declared; }

protected:
  const Entry &declare(const char *name, const Quantity &quantity, const Default &fallback, const char *text)
  {
    return declared.emplace_back(Entry{name, quantity, fallback, text, {}});
  }

  const Entry &declare_choice(const char *name, const std::vector<std::string> &choices, const Default &fallback,
                              const char *text)
  {
    return declared.emplace_back(Entry{name, quantities::none, fallback, text, choices});
  }

  const Entry &declare_flag(const char *name, const char *text)
  {
    return declare_choice(name, {"false", "true"}, "false", text);
  }

  /// An entry that says something about another: "Density source".
  const Entry &declare_companion(const Entry &of, const char *word, const Quantity &quantity)
  {
    return declared.emplace_back(Entry{of.name + " " + word, quantity, {}, "", {}});
  }

private:
  std::deque<Entry> declared;
};
} // namespace eddyheat::input
