function K = cones(list)
% Returns a product of cones, as these uncounted functions:
%   project(v)                   the projection onto the dual cone K*
%   normal_distance(g, lambda)   the distance from g to the normal cone of K* at lambda, or Inf outside K*
% The rows of all orthants are handled at once.
floors = zeros(0, 1);
curved = {};
for i = 1:numel(list)
    rows = numel(floors) + (1:list{i}.rows);
    floors(rows, 1) = -Inf;
    if strcmp(list{i}.type, 'nonnegative')
        floors(rows) = 0;
    elseif ~strcmp(list{i}.type, 'zero')
        curved{end + 1} = curved_cone(list{i});
        curved{end}.rows = rows;
    end
end
K.project = @(v) project(floors, curved, v);
K.normal_distance = @(g, lambda) normal_distance(floors, curved, g, lambda);
end

function v = project(floors, curved, v)
v(v < floors) = 0;
for i = 1:numel(curved)
    v(curved{i}.rows) = curved{i}.project(v(curved{i}.rows));
end
end

function distance = normal_distance(floors, curved, g, lambda)
g(lambda == floors & g < 0) = 0;
g(lambda < floors) = Inf;
for i = 1:numel(curved)
    rows = curved{i}.rows;
    g(rows) = [curved{i}.normal_distance(g(rows), lambda(rows)); zeros(numel(rows) - 1, 1)];
end
distance = norm(g);
end

function tolerance = boundary()
% A point this near to a curved boundary, relative to its size, lies on it.
tolerance = 1e-11;
end

function k = curved_cone(cone)
switch cone.type
    case {'second-order', 'rotated-second-order'}
        turn = @(v) v;
        if cone.type(1) == 'r'   % this maps the rotated cone onto the plain one, and back
            turn = @(v) [[1, 1; 1, -1] * v(1:2) / sqrt(2); v(3:end)];
        end
        k.project = @(v) turn(second_order_projection(turn(v)));
        k.normal_distance = @(g, lambda) second_order_distance(turn(g), turn(lambda));
    case 'semidefinite'   % the lower triangle by rows is the upper one by columns
        order = floor(sqrt(2 * cone.rows));
        factors = triu(sqrt(2) * ones(order), 1) + eye(order);
        k.project = @(v) semidefinite_projection(unpacked(v, factors), factors);
        k.normal_distance = @(g, lambda) semidefinite_distance(unpacked(g, factors), unpacked(lambda, factors));
    case {'exponential', 'dual-exponential', 'power', 'dual-power'}
        k.project = @(v) ialbench.split(cone, v);
        k.normal_distance = @(g, lambda) nonsymmetric_distance(cone, g, lambda);
    otherwise
        error('ialbench:unsupported', 'the helper does not know the cone %s', cone.type);
end
end

function v = second_order_projection(v)
tail = norm(v(2:end));
if tail <= -v(1)
    v(:) = 0;
elseif tail > v(1)
    v = (v(1) + tail) / 2 * [1; v(2:end) / tail];
end
end

function distance = second_order_distance(g, lambda)
tail = norm(lambda(2:end));
if tail > lambda(1) * (1 + boundary())
    distance = Inf;
elseif lambda(1) == 0
    distance = norm(second_order_projection(g));
elseif tail < lambda(1) * (1 - boundary())
    distance = norm(g);
else
    distance = ialbench.distance_to_ray(g, [-lambda(1); lambda(2:end)]);
end
end

function X = unpacked(v, factors)
X = zeros(size(factors));
X(factors > 0) = v ./ factors(factors > 0);
X = X + triu(X, 1)';
end

function v = semidefinite_projection(X, factors)
[V, D] = eig(X);
X = V * max(D, 0) * V' .* factors;
v = X(factors > 0);
end

function distance = semidefinite_distance(G, Lambda)
[V, D] = eig(Lambda);
values = diag(D);
% A normal is negative semidefinite on the multiplier's null space, and zero elsewhere.
zero = values <= boundary() * max(values);
G = V' * G * V;
G(zero, zero) = diag(max(eig((G(zero, zero) + G(zero, zero)') / 2), 0));
distance = norm(G(:));
if min(values) < -boundary() * max(values)
    distance = Inf;
end
end

function distance = nonsymmetric_distance(cone, g, lambda)
% The parts of lambda + t*g are a point and a normal there. Long steps t give the nearest normal.
if ~any(lambda)
    distance = norm(ialbench.split(cone, g));
    return
end
distance = Inf;
for step = [0, boundary() / 2, 1e-8, 1e-4, 1]
    [point, rest] = ialbench.split(cone, lambda + step * norm(lambda, Inf) * (g / max(norm(g), realmin)));
    if norm(point - lambda, Inf) > boundary() * norm(lambda, Inf)
        return
    elseif any(rest)
        distance = min(distance, ialbench.distance_to_ray(g, -rest));
    else
        distance = min(distance, norm(g));
    end
end
end
