"""The linearised augmented Lagrangian method, which bench has in Go as linearized-al.

An iteration is one proximal gradient step on the augmented Lagrangian, and one multiplier step.
"""

import ialbench
from ialbench import Oracles, Run, Vector


def solve(p: Oracles, run: Run, rho: float, balance: float = 10) -> tuple[Vector, Vector]:
    def lagrangian(f: float, g: Vector) -> tuple[float, Vector]:
        shifted = p.project(multiplier + rho * g)
        return f + float(shifted @ shifted) / (2 * rho), shifted

    x, multiplier = p.start()
    f, g, lipschitz, changes = p.f(x), p.g(x), 1.0, 0
    while True:
        for _ in range(max(10, run.iterations // 20)):
            value, shifted = lagrangian(f, g)
            gradient = p.gradient(x) + p.jacobian_product(x, shifted)
            noise = 1e-14 * (abs(f) + abs(value))
            while True:  # the constant is doubled until the step descends as far as it promises
                trial = p.prox(x - gradient / lipschitz, 1 / lipschitz)
                f, g, step = p.f(trial), p.g(trial), trial - x
                if not lagrangian(f, g)[0] > value + gradient @ step + lipschitz / 2 * (step @ step) + noise:
                    break
                lipschitz *= 2
            x, multiplier = trial, p.project(multiplier + rho * g)
            run.iterations += 1
            if run.exhausted():
                break

        run.note("lipschitz", lipschitz)
        residuals = run.accept(x, multiplier)
        if run.exhausted() or residuals.within(run.epsilon) or not residuals.dual < float("inf"):
            return x, multiplier

        # The next step tries to be longer, and the penalty balances the residuals until it must settle.
        lipschitz = max(1e-6, lipschitz / 2)
        primal, dual = residuals.primal, max(residuals.dual, residuals.gap)
        if changes < 30 and primal > balance * dual:
            rho, changes = 2 * rho, changes + 1
        elif changes < 30 and dual > balance * primal > 0:
            rho, changes = rho / 2, changes + 1


if __name__ == "__main__":
    ialbench.serve(solve)
