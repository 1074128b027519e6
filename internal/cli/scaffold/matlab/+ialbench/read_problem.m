function p = read_problem(path)
% Reads the file that stands for {problem}, into a struct with its keys. Matrices are sparse,
% vectors are columns, absent bounds are infinite, and cones and row_Q are cells.
text = fileread(path);
p = jsondecode(text);
p.cones = cells(p.cones);
if isfield(p, 'A')
    p.A = matrix(p.A, p.m, p.n);
    p.b = p.b(:);
end
if isfield(p, 'Q')
    p.Q = matrix(p.Q, p.n, p.n);
end
if isfield(p, 'features')
    p.features = matrix(p.features, numel(p.labels), p.n);
end
if isfield(p, 'loss_constraint')
    p.loss_constraint.features = matrix(p.loss_constraint.features, numel(p.loss_constraint.labels), p.n);
end
if isfield(p, 'row_Q')
    p.row_Q = cellfun(@(q) matrix(q, p.n, p.n), cells(p.row_Q), 'UniformOutput', false);
end
if isfield(p, 'lower')
    p.lower = bounds(text, 'lower', -Inf);
    p.upper = bounds(text, 'upper', Inf);
elseif isfield(p.domain, 'lower')
    p.domain.lower = bounds(text, 'lower', -Inf);
    p.domain.upper = bounds(text, 'upper', Inf);
end
end

function list = cells(list)
if ~iscell(list)
    list = num2cell(list);
end
end

function A = matrix(triplets, rows, columns)
A = [];   % for null
if isstruct(triplets)
    A = sparse(triplets.row + 1, triplets.column + 1, triplets.value, rows, columns);
end
end

function v = bounds(text, key, absent)
% A point is on a bound only if it equals it, and Octave's jsondecode may miss the last bit.
list = regexp(text, ['"' key '":\s*\[([^\]]*)\]'], 'tokens', 'once');
v = sscanf(strrep(list{1}, 'null', 'NaN'), '%f,');
v(isnan(v)) = absent;
end
