/* Splits an MPI job in two, and solves one model on each half: mpirun -np 4 ./two_teams A.mps B.mps */
#include <coppice.h>
#include <mpi.h>
#include <stdio.h>

static CoppiceCode solve_on(MPI_Comm team, const char *path)
{
    Coppice *coppice = coppice_create();
    if (!coppice)
        return COPPICE_FAILED;
    CoppiceCode code = coppice_join_communicator(coppice, &team);
    if (code == COPPICE_OK)
        code = coppice_set_file(coppice, COPPICE_MODEL_FILE, path);
    if (code == COPPICE_OK)
        code = coppice_solve(coppice);
    if (coppice_rank(coppice) == 0 && code == COPPICE_OK)
        printf("%s: %s, %g\n", path, coppice_status_name(coppice_status(coppice)),
               coppice_objective(coppice));
    else if (coppice_rank(coppice) == 0)
        fprintf(stderr, "%s\n", coppice_error(coppice));
    coppice_free(coppice);
    return code;
}

int main(int count, char **words)
{
    if (count != 3) {
        fputs("usage: two_teams MODEL MODEL\n", stderr);
        return COPPICE_BAD_INPUT;
    }
    int rank = 0;
    MPI_Comm team = MPI_COMM_NULL;
    MPI_Init(NULL, NULL);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_split(MPI_COMM_WORLD, rank % 2, rank, &team);
    CoppiceCode code = solve_on(team, words[1 + rank % 2]);
    MPI_Comm_free(&team);
    MPI_Finalize();
    return (int)code;
}
