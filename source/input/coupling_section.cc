#include <eddyheat/input/sections.h>

namespace eddyheat::input
{
namespace
{
const struct CouplingEntries : Declaration
{
  CouplingEntries() : Declaration("Coupling", Kind::single, "The iteration between field and heat.")
  {
    declare_unbuilt("Scheme", "accelerated");
  }
} coupling_entries;
} // namespace

const Declaration &coupling_section()
{
  return coupling_entries;
}
} // namespace eddyheat::input
