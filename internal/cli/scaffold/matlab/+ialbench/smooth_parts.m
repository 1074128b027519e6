function parts = smooth_parts(p)
% Returns f, g and their derivatives for a problem's data, as uncounted functions.
if isfield(p, 'features')
    parts.f = @(x) loss(p, x);
    parts.gradient = @(x) loss_gradient(p, x);
elseif isfield(p, 'Q')
    parts.f = @(x) x' * (p.Q * x) / 2 + p.c' * x + p.constant;
    parts.gradient = @(x) p.Q * x + p.c;
else
    parts.f = @(x) p.c' * x + p.constant;
    parts.gradient = @(x) p.c;
end
if isfield(p, 'loss_constraint')
    parts.g = @(x) loss(p.loss_constraint, x) - p.loss_constraint.level;
    parts.jacobian_product = @(x, lambda) lambda * loss_gradient(p.loss_constraint, x);
    parts.size_of_b = 0;
    return
end
curved = [];
if isfield(p, 'row_Q')
    curved = find(~cellfun(@isempty, p.row_Q(:)'));
end
parts.g = @(x) constraint(p, curved, x);
parts.jacobian_product = @(x, lambda) jacobian_product(p, curved, x, lambda);
parts.size_of_b = norm(p.b);
end

function value = loss(samples, x)
t = -samples.labels .* (samples.features * x);
value = sum(max(t, 0) + log1p(exp(-abs(t)))) / numel(t);
end

function u = loss_gradient(samples, x)
y = samples.labels;
u = full(samples.features' * (-y ./ (1 + exp(y .* (samples.features * x))))) / numel(y);
end

function g = constraint(p, curved, x)
g = full(p.A * x - p.b);
for i = curved
    g(i) = g(i) + x' * (p.row_Q{i} * x) / 2;
end
end

function u = jacobian_product(p, curved, x, lambda)
u = full(p.A' * lambda);
for i = curved
    u = u + lambda(i) * (p.row_Q{i} * x);
end
end
