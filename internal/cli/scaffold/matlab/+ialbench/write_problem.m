function write_problem(path, p)
% Writes an instance of a family, given as read_problem returns one; n and m may be left out.
% The fields x and lambda plant an optimal pair.
p.n = numel(p.c);
for name = {'A', 'Q', 'features'}
    if isfield(p, name{1})
        p.(name{1}) = triplets(p.(name{1}));
    end
end
if isfield(p, 'b')
    p.m = numel(p.b);
end
if isfield(p, 'loss_constraint')
    p.m = 1;
    p.loss_constraint.features = triplets(p.loss_constraint.features);
end
if isfield(p, 'row_Q')
    absent = cellfun(@isempty, p.row_Q);
    p.row_Q = cellfun(@triplets, p.row_Q, 'UniformOutput', false);
    p.row_Q(absent) = {NaN};
end
for name = {'lower', 'upper'}
    if isfield(p, name{1}) && p.n == 1   % a null on its own would be no list
        p.(name{1}) = {p.(name{1})};
    end
end
ialbench.write_json(path, p);
end

function t = triplets(A)
[row, column, value] = find(A);
t = struct('row', row - 1, 'column', column - 1, 'value', value);
end
