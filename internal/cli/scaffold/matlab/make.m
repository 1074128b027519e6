function make(path, seed, n)
% A family of least-squares problems over a ball, with one quadratic constraint and some linear ones.
rand('twister', seed);
m = ceil(n / 5);
F = (rand(2 * n, n) - 0.5) / sqrt(n);
p.Q = F' * F;
p.c = rand(n, 1) - 0.5;
p.domain = struct('type', 'ball', 'radius', 5);
p.A = (rand(m, n) - 0.5) / sqrt(n);
p.b = 0.1 * ones(m, 1);
p.row_Q = cell(m, 1);
p.row_Q{1} = diag(rand(n, 1)) / 10;
p.cones = {struct('type', 'nonnegative', 'rows', m)};
ialbench.write_problem(path, p);
end
