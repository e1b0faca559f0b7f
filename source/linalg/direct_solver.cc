#include <eddyheat/linalg/direct_solver.h>

#include <eddyheat/base/errors.h>

#include <mpi.h>
#include <zmumps_c.h>

namespace eddyheat
{
struct DirectSolver::Mumps
{
  enum Job
  {
    end = -2,
    begin = -1,
    analyse = 1,
    factorise = 2,
    solve = 3
  };

  /// As the MUMPS manual numbers them.
  int &control(int number) { return state.icntl[number - 1]; }

  int run(Job job)
  {
    state.job = job;
    zmumps_c(&state);
    return state.infog[0];
  }

  static void require(int status)
  {
    if (status == -13)
      throw RunError("the direct solver ran out of memory. Loosen Mesh/Tolerance.");
    if (status == -10)
      throw RunError("the field's matrix is singular. Give the air a side along which the flux runs.");
    if (status < 0)
      throw RunError("the direct solver failed with MUMPS error " + std::to_string(status) + ".");
  }

  ZMUMPS_STRUC_C state{};
  std::vector<int> rows, columns, sizes, starts;
  ComplexVector values;
};

DirectSolver::DirectSolver() : mumps(std::make_unique<Mumps>())
{
  mumps->state.sym = 2;
  mumps->state.par = 1;
  mumps->state.comm_fortran = MPI_Comm_c2f(MPI_COMM_WORLD);
  Mumps::require(mumps->run(Mumps::begin));
  for (const int stream : {1, 2, 3, 4})
    mumps->control(stream) = 0;
  mumps->control(6) = 0;  // no permutation for a large diagonal, which it has
  mumps->control(7) = 0;  // AMD ordering: deterministic, and the quickest on plane meshes
  mumps->control(12) = 1; // no search for 2 x 2 pivots
  mumps->control(18) = 3; // each rank gives its own rows
  // Real and imaginary part are both semidefinite, so elimination is stable without pivoting (Higham 1998).
  mumps->state.cntl[0] = 0;
}

DirectSolver::~DirectSolver()
{
  mumps->run(Mumps::end);
}

void DirectSolver::factorise(const SparseMatrix<Complex> &upper)
{
  ZMUMPS_STRUC_C &state = mumps->state;
  mumps->values = upper.values;
  state.a_loc = reinterpret_cast<ZMUMPS_COMPLEX *>(mumps->values.data());
  if (mumps->starts.empty())
  {
    for (int row = 0; row < upper.n_own_rows(); ++row)
      for (int k = upper.starts[row]; k < upper.starts[row + 1]; ++k)
      {
        mumps->rows.push_back(upper.first_row + row + 1);
        mumps->columns.push_back(upper.columns[k] + 1);
      }
    const std::vector<long> offsets = ranks::offsets(upper.n_own_rows());
    for (int rank = 0; rank < ranks::count(); ++rank)
    {
      mumps->starts.push_back(static_cast<int>(offsets[rank]));
      mumps->sizes.push_back(static_cast<int>(offsets[rank + 1] - offsets[rank]));
    }
    state.n = static_cast<int>(upper.n_global_rows);
    state.nnz_loc = static_cast<MUMPS_INT8>(mumps->rows.size());
    state.irn_loc = mumps->rows.data();
    state.jcn_loc = mumps->columns.data();
    Mumps::require(mumps->run(Mumps::analyse));
  }
  int status = mumps->run(Mumps::factorise);
  // These two say that the analysis foresaw too little work space; control 14 is its margin in per cent.
  while ((status == -8 || status == -9) && mumps->control(14) < 1000)
  {
    mumps->control(14) *= 2;
    status = mumps->run(Mumps::factorise);
  }
  Mumps::require(status);
}

ComplexVector DirectSolver::solve(const ComplexVector &right_hand_side)
{
  const int n_own = static_cast<int>(right_hand_side.size());
  ComplexVector whole(ranks::mine() == 0 ? mumps->state.n : 0), solution(n_own);
  MPI_Gatherv(right_hand_side.data(), n_own, MPI_C_DOUBLE_COMPLEX, whole.data(), mumps->sizes.data(),
              mumps->starts.data(), MPI_C_DOUBLE_COMPLEX, 0, MPI_COMM_WORLD);
  mumps->state.rhs = reinterpret_cast<ZMUMPS_COMPLEX *>(whole.data());
  Mumps::require(mumps->run(Mumps::solve));
  MPI_Scatterv(whole.data(), mumps->sizes.data(), mumps->starts.data(), MPI_C_DOUBLE_COMPLEX, solution.data(), n_own,
               MPI_C_DOUBLE_COMPLEX, 0, MPI_COMM_WORLD);
  return solution;
}
} // namespace eddyheat
