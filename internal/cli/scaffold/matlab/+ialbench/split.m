function [point, rest] = split(cone, v)
% Moreau's decomposition for an exponential or a power cone, or the dual of one: the
% projection of v onto the cone's dual, and that projection less v.
scale = max(norm(v, Inf), realmin);
parts = @exponential_parts;
if isfield(cone, 'alpha')
    parts = @(v) power_parts(v, cone.alpha);
end
if strncmp(cone.type, 'dual', 4)
    [point, rest] = parts(v / scale);
else
    [rest, point] = parts(-v / scale);
end
point = scale * point;
rest = scale * rest;
end

function t = bisect(low, high, is_below)
t = (low + high) / 2;
while high - low > eps * max([1, abs(low), abs(high)])
    if is_below(t)
        low = t;
    else
        high = t;
    end
    t = (low + high) / 2;
end
end

function inside = in_exponential(a, b, c)
inside = a > 0 && b > 0 && c <= b * (log(a) - log(b)) || a >= 0 && b == 0 && c <= 0;
end

function [primal, dual] = exponential_parts(v)
% v = primal - dual, on the rays (e^r, 1, r) and (e^-r, r - 1, -1) (Friberg, Optim. Methods Softw. 38, 2023).
a = v(1);
b = v(2);
c = v(3);
if b <= 0 && c <= 0
    primal = [max(a, 0); 0; c];
    dual = primal - v;
    return
elseif in_exponential(a, b, c) || in_exponential(-a, c, b - c)
    primal = in_exponential(a, b, c) * v;
    dual = primal - v;
    return
end
far = 700;   % beyond it the exponentials vanish
low = -far;
high = far;
if c > 0
    low = max(low, 1 - b / c);
end
if b > 0
    high = min(high, c / b);
end
if low >= far
    r = min(low, 1e100);
elseif high <= -far
    r = max(high, -1e100);
else
    r = bisect(low, high, @(r) (b + (r - 1) * c) * exp(r) - (c - r * b) * exp(-r) < (r * r - r + 1) * a);
end
primal = [exp(min(r, 0)); [1; r] * exp(-max(r, 0))];
dual = [exp(-max(r, 0)); [r - 1; -1] * exp(min(r, 0))];
primal = max(v' * primal, 0) / (primal' * primal) * primal;
dual = max(-v' * dual, 0) / (dual' * dual) * dual;
end

function [primal, dual] = power_parts(v, alpha)
% v = primal - dual. The tail is shared so that both lie on their boundaries (Hien, Math. Methods Oper. Res. 82, 2015).
head = v(1:numel(alpha));
tail = v(numel(alpha) + 1:end);
r = norm(tail);
if r < 1e-70   % the tail is rounding error beside the larger part
    log_odds = Inf * (1 - 2 * (max(head) < -min(head)));
elseif all(head >= 0) && prod(head .^ alpha) >= r
    log_odds = Inf;
elseif all(head <= 0) && prod((-head ./ alpha) .^ alpha) >= r
    log_odds = -Inf;
else
    log_odds = bisect(-300, 300, @(t) share(t) * r < prod(factors(head, alpha * share(t) * share(-t) * r * r) .^ alpha));
end
product = alpha * share(log_odds) * share(-log_odds) * r * r;
primal = [factors(head, product); share(log_odds) * tail(:)];
dual = [factors(-head, product); -share(-log_odds) * tail(:)];
end

function s = share(log_odds)
s = 1 / (1 + exp(-log_odds));
end

function a = factors(difference, product)
% Returns the first of the two numbers, not negative, of that difference and product.
a = (abs(difference) + sqrt(difference .^ 2 + 4 * product)) / 2;
a(difference < 0) = product(difference < 0) ./ a(difference < 0);
end
