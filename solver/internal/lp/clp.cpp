//go:build cgo && !highs

#include "clp.h"
#include "guard.h"

#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <ClpFactorization.hpp>
#include <algorithm>
#include <atomic>
#include <vector>
#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace {

enum Place { atLower, atUpper, basic };

// simplex is null after a failure, until a new program is loaded.
struct Engine {
  ClpSimplex *simplex = nullptr;
  std::atomic<bool> interrupted{false};
};

struct InterruptWatch : ClpEventHandler {
  Engine *engine;
  explicit InterruptWatch(Engine *engine) : engine(engine) {}
  ClpEventHandler *clone() const override { return new InterruptWatch(*this); }
  int event(Event which) override { return which == endOfIteration && engine->interrupted ? 0 : -1; }
};

Engine &engine(void *lp) { return *static_cast<Engine *>(lp); }

template <typename Change> void guarded(void *lp, Change change) {
  ClpSimplex *simplex = engine(lp).simplex;
  if (simplex && !np_guarded([&] { change(*simplex); })) engine(lp).simplex = nullptr;
}

unsigned char placeOf(ClpSimplex::Status status) {
  return status == ClpSimplex::basic ? basic : status == ClpSimplex::atUpperBound ? atUpper : atLower;
}

ClpSimplex::Status statusOf(unsigned char place) {
  return place == basic ? ClpSimplex::basic : place == atUpper ? ClpSimplex::atUpperBound : ClpSimplex::atLowerBound;
}

}  // namespace

void *np_clp_new(void) {
#ifdef __GLIBC__
  // Clp frees its work arrays after each solve. Handing them back to the kernel each time costs a
  // tenth of all the time.
  static const bool kept = mallopt(M_MMAP_THRESHOLD, 32 << 20) && mallopt(M_TRIM_THRESHOLD, 64 << 20);
  (void)kept;
#endif
  return new Engine;
}

void np_clp_free(void *lp) {
  delete engine(lp).simplex;
  delete &engine(lp);
}

void np_clp_interrupt(void *lp, int interrupted) { engine(lp).interrupted = interrupted; }

void np_clp_load(void *lp, int columns, const double *cost, const double *lower, const double *upper) {
  if (!engine(lp).simplex) {
    engine(lp).simplex = new ClpSimplex;
    engine(lp).simplex->setLogLevel(0);
    InterruptWatch watch(&engine(lp));
    engine(lp).simplex->passInEventHandler(&watch);
    // The OSL factorization is the quickest on our dense rows.
    engine(lp).simplex->factorization()->forceOtherFactorization(3);
  }
  guarded(lp, [&](ClpSimplex &s) {
    std::vector<CoinBigIndex> starts(columns + 1, 0);
    s.loadProblem(columns, 0, starts.data(), nullptr, nullptr, lower, upper, cost, nullptr, nullptr);
  });
}

void np_clp_add_rows(void *lp, int rows, const double *lower, const double *upper, const int *starts,
                     const int *columns, const double *values) {
  guarded(lp, [&](ClpSimplex &s) { s.addRows(rows, lower, upper, starts, columns, values); });
}

void np_clp_set_bounds(void *lp, const double *lower, const double *upper) {
  guarded(lp, [&](ClpSimplex &s) {
    for (int j = 0; j < s.numberColumns(); j++) s.setColumnBounds(j, lower[j], upper[j]);
  });
}

void np_clp_set_costs(void *lp, const double *cost) {
  guarded(lp, [&](ClpSimplex &s) { s.chgObjCoefficients(cost); });
}

void np_clp_basis(void *lp, unsigned char *columns, unsigned char *rows) {
  guarded(lp, [&](ClpSimplex &s) {
    for (int j = 0; j < s.numberColumns(); j++) columns[j] = placeOf(s.getColumnStatus(j));
    for (int i = 0; i < s.numberRows(); i++) rows[i] = placeOf(s.getRowStatus(i));
  });
}

void np_clp_set_basis(void *lp, const unsigned char *columns, const unsigned char *rows) {
  guarded(lp, [&](ClpSimplex &s) {
    for (int j = 0; j < s.numberColumns(); j++) s.setColumnStatus(j, statusOf(columns[j]));
    for (int i = 0; i < s.numberRows(); i++) s.setRowStatus(i, statusOf(rows[i]));
  });
}

int np_clp_solve(void *lp, int iterations, double seconds, double cutoff, double *primal, double *duals,
                 double *objective, int *spent) {
  int status = -1;
  guarded(lp, [&](ClpSimplex &s) {
    s.setMaximumIterations(iterations);
    s.setMaximumWallSeconds(seconds);
    s.setDualObjectiveLimit(cutoff);
    // Always keep the ray, and skip the repeated range check of the matrix.
    s.setSpecialOptions(32 | 128 | 2097152);
    s.setPerturbation(50);
    // Callers scale their rows, and scaling again would be repeated at each solve.
    s.scaling(0);
    s.dual();
    std::copy_n(s.primalColumnSolution(), s.numberColumns(), primal);
    std::copy_n(s.dualRowSolution(), s.numberRows(), duals);
    *objective = s.objectiveValue();
    *spent = s.numberIterations();
    // Clp reports the cutoff as infeasibility with a secondary status of 1.
    status = s.status() == 1 && s.secondaryStatus() == 1 && cutoff < COIN_DBL_MAX ? 3 : s.status();
    const int stoppedByEvent = 5;
    if (status == stoppedByEvent) status = 3;
  });
  return status;
}

int np_clp_ray(void *lp, double *ray) {
  int found = 0;
  guarded(lp, [&](ClpSimplex &s) {
    if (double *own = s.infeasibilityRay()) {
      std::copy_n(own, s.numberRows(), ray);
      delete[] own;
      found = 1;
    }
  });
  return found;
}
