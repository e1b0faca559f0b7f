#include <eddyheat/base/parallel/ranks.h>

#include <eddyheat/base/errors.h>

#include <deal.II/base/mpi.h>
#include <sys/resource.h>

#include <algorithm>
#include <numeric>
#include <optional>

namespace eddyheat::ranks
{
namespace
{
void reduce(void *values, std::size_t n, MPI_Op operation)
{
  if (count() > 1)
    MPI_Allreduce(MPI_IN_PLACE, values, static_cast<int>(n), MPI_DOUBLE, operation, MPI_COMM_WORLD);
}

std::vector<int> starts(const std::vector<int> &sizes)
{
  std::vector<int> result(sizes.size() + 1, 0);
  std::partial_sum(sizes.begin(), sizes.end(), result.begin() + 1);
  return result;
}
} // namespace

int count()
{
  static const int n = static_cast<int>(dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD));
  return n;
}

int mine()
{
  static const int rank = static_cast<int>(dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD));
  return rank;
}

double sum(double value)
{
  reduce(&value, 1, MPI_SUM);
  return value;
}

Complex sum(Complex value)
{
  reduce(&value, 2, MPI_SUM);
  return value;
}

double max(double value)
{
  reduce(&value, 1, MPI_MAX);
  return value;
}

double min(double value)
{
  return -max(-value);
}
bool any(bool value)
{
  return max(value ? 1.0 : 0.0) > 0;
}
void sum(std::vector<double> &values)
{
  reduce(values.data(), values.size(), MPI_SUM);
}
void sum(std::vector<Complex> &values)
{
  reduce(values.data(), 2 * values.size(), MPI_SUM);
}
void sum(std::vector<ComplexVec3> &values)
{
  reduce(values.data(), 6 * values.size(), MPI_SUM);
}
void max(std::vector<double> &values)
{
  reduce(values.data(), values.size(), MPI_MAX);
}

std::vector<long> offsets(long my_share)
{
  if (count() == 1)
    return {0, my_share};
  std::vector<long> result(count() + 1, 0);
  MPI_Allgather(&my_share, 1, MPI_LONG, &result[1], 1, MPI_LONG, MPI_COMM_WORLD);
  std::partial_sum(result.begin(), result.end(), result.begin());
  return result;
}

std::vector<std::vector<char>> exchange_bytes(const std::vector<std::vector<char>> &to)
{
  if (count() == 1)
    return to;
  std::vector<int> sent_sizes, received_sizes(to.size());
  std::vector<char> sent;
  for (const std::vector<char> &bytes : to)
  {
    sent_sizes.push_back(static_cast<int>(bytes.size()));
    sent.insert(sent.end(), bytes.begin(), bytes.end());
  }
  MPI_Alltoall(sent_sizes.data(), 1, MPI_INT, received_sizes.data(), 1, MPI_INT, MPI_COMM_WORLD);
  const std::vector<int> sent_starts = starts(sent_sizes), received_starts = starts(received_sizes);
  std::vector<char> received(received_starts.back());
  MPI_Alltoallv(sent.data(), sent_sizes.data(), sent_starts.data(), MPI_CHAR, received.data(), received_sizes.data(),
                received_starts.data(), MPI_CHAR, MPI_COMM_WORLD);
  std::vector<std::vector<char>> from(to.size());
  for (std::size_t r = 0; r < to.size(); ++r)
    from[r].assign(received.begin() + received_starts[r], received.begin() + received_starts[r + 1]);
  return from;
}

void collectively(const std::function<void()> &work)
{
  std::optional<std::string> message;
  try
  {
    work();
  }
  catch (const RunError &error)
  {
    message = error.what();
  }
  const int first = static_cast<int>(min(message ? mine() : count()));
  if (first < count())
    throw RunError(dealii::Utilities::MPI::broadcast(MPI_COMM_WORLD, message.value_or(""), first));
}

void on_first_rank(const std::function<void()> &work)
{
  collectively(mine() == 0 ? work : [] {});
}

double peak_memory_MB()
{
  // Geometry files are read in a child process.
  rusage own{}, children{};
  getrusage(RUSAGE_SELF, &own);
  getrusage(RUSAGE_CHILDREN, &children);
  return sum(static_cast<double>(std::max(own.ru_maxrss, children.ru_maxrss)) / 1024);
}
} // namespace eddyheat::ranks
