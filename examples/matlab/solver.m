function solver(problem_path, solution_path, epsilon, rho)
% The method of multipliers with a fixed penalty, for linear programs with equalities.
% It runs in Matlab and in Octave 7 or later.
p = jsondecode(fileread(problem_path));
if any(isfield(p, {'Q', 'features', 'l1_weight', 'row_Q', 'domain', 'loss_constraint'})) || ~isstruct(p.cones) || ~all(strcmp({p.cones.type}, 'zero'))
    write_text(solution_path, '{"status": "unsupported", "reason": "linear programs with equalities only"}');
    return
end
A = sparse(p.A.row + 1, p.A.column + 1, p.A.value, p.m, p.n);   % the file counts from 0
lower = p.lower; lower(isnan(lower)) = -Inf;                    % and has null for no bound
upper = p.upper; upper(isnan(upper)) = Inf;

began = cputime;
step = 1 / (rho * norm(A, 1) * norm(A, Inf));
x = min(max(0, lower), upper);
lambda = zeros(p.m, 1);
steps = 500;
status = 'iteration_limit';
history = zeros(0, 5);
for outer = 1:200
    previous = x;
    for k = 0:steps - 1
        y = x + k / (k + 3) * (x - previous);
        previous = x;
        x = min(max(y - step * (p.c + A' * (lambda + rho * (A * y - p.b))), lower), upper);
    end
    violation = A * x - p.b;
    lambda = lambda + rho * violation;   % the Lagrangian is c'x + lambda'(Ax - b)
    cost = p.c + A' * lambda;
    cost((x == lower & cost > 0) | (x == upper & cost < 0)) = 0;
    history(outer, :) = [outer * steps, cputime - began, norm(violation), norm(cost), p.c' * x];
    if max(norm(violation), norm(cost)) <= epsilon
        status = 'solved';
        break
    end
end

trace = struct('iterations', history(:, 1), 'seconds', history(:, 2), 'primal_residual', history(:, 3), ...
    'dual_residual', history(:, 4), 'objective', history(:, 5));
write_text(solution_path, jsonencode(struct('x', x, 'lambda', lambda, 'status', status, 'seconds', cputime - began, ...
    'iterations', outer * steps, 'matrix_passes', outer * (steps + 1), 'trace', trace)));
end

function write_text(path, text)
file = fopen(path, 'w');
fprintf(file, '%s', text);
fclose(file);
end
