#include <command/program.h>

namespace eddyheat
{
/// The variables are those that srun gives a task.
class Srun : public Program
{
protected:
  void start_tasks(int n, const std::string &more = "")
  {
    variables = "SLURM_JOBID=7 SLURM_JOB_ID=7 SLURM_STEPID=0 SLURM_STEP_ID=0 SLURM_NODELIST=node SLURM_PROCID=0 "
                "SLURM_LOCALID=0 SLURM_NODEID=0 SLURM_STEP_NODELIST=node SLURM_NTASKS=" +
                std::to_string(n) + " SLURM_STEP_NUM_TASKS=" + std::to_string(n) + " " + more;
  }

  void expect_one_rank()
  {
    EXPECT_EQ(run(with(example("long-cylinder"))).status, 0);
    EXPECT_EQ(scratch.json("out/summary.json").at("cost").at("ranks"), 1);
  }
};

TEST_F(Srun, ASingleTaskRunsWithoutAProcessManager)
{
  start_tasks(1);
  expect_one_rank();
}

TEST_F(Srun, ASingleTaskRunsUnderAProcessManagerThatOpenMpiLacks)
{
  start_tasks(1, "PMI_RANK=0 PMI_SIZE=1");
  expect_one_rank();
}

TEST_F(Srun, AnInteractiveShellIsASingleTask)
{
  start_tasks(4, "SLURM_PTY_PORT=1");
  expect_one_rank();
}

TEST_F(Srun, SeveralTasksWithoutAProcessManagerAreRefused)
{
  start_tasks(4);
  expect_error(run(with(example("long-cylinder"))), 2, {"--mpi=pmix", "mpirun"});
}
} // namespace eddyheat
