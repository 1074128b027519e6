function [x, lambda] = solver(p, run, parameters)
% The linearised augmented Lagrangian method, which bench has in Go as linearized-al.
% An iteration is one proximal gradient step on the augmented Lagrangian, and one multiplier step.
% p is an ialbench.Oracles, and run an ialbench.Run.
rho = parameters.rho;
balance = 10;
[x, lambda] = p.start();
f = p.f(x);
g = p.g(x);
L = 1;
changes = 0;
while true
    for k = 1:max(10, floor(run.iterations / 20))
        [value, shifted] = lagrangian(p, f, g, lambda, rho);
        slope = p.gradient(x) + p.jacobian_product(x, shifted);
        noise = 1e-14 * (abs(f) + abs(value));
        while true   % L is doubled until the step descends as far as it promises
            trial = p.prox(x - slope / L, 1 / L);
            f = p.f(trial);
            g = p.g(trial);
            step = trial - x;
            if ~(lagrangian(p, f, g, lambda, rho) > value + slope' * step + L / 2 * (step' * step) + noise)
                break
            end
            L = 2 * L;
        end
        x = trial;
        lambda = p.project(lambda + rho * g);
        run.iterations = run.iterations + 1;
        if run.exhausted()
            break
        end
    end

    run.note('lipschitz', L);
    r = run.accept(x, lambda);
    if run.exhausted() || r.largest <= run.epsilon || ~isfinite(r.dual)
        return
    end

    % The next step tries to be longer, and the penalty balances the residuals until it must settle.
    L = max(1e-6, L / 2);
    dual = max(r.dual, r.gap);
    if changes < 30 && r.primal > balance * dual
        rho = 2 * rho;
        changes = changes + 1;
    elseif changes < 30 && dual > balance * r.primal && r.primal > 0
        rho = rho / 2;
        changes = changes + 1;
    end
end
end

function [value, shifted] = lagrangian(p, f, g, lambda, rho)
shifted = p.project(lambda + rho * g);
value = f + shifted' * shifted / (2 * rho);
end
