function probe(folder)
% Calls every oracle on each problem in a folder, and writes the problem back. See helpers_test.go.
for path = glob([folder '/*.problem'])'
    data = ialbench.read_problem(path{1});
    ialbench.write_problem([path{1} '.json'], data);
    answers = {};
    for point = jsondecode(fileread([path{1} '.points']))'
        p = ialbench.Oracles(data);
        v = point.v(:);
        w = point.w(:);
        x = p.prox(v, 0.3);
        lambda = p.project(w);
        r = [p.residuals(x, lambda, 'absolute'), p.residuals(x, lambda, 'relative'), p.residuals(v, w, 'absolute')];
        a = struct('prox', x, 'project', lambda, 'f', p.f(x), 'g', p.g(x), 'gradient', p.gradient(x), ...
            'product', p.jacobian_product(x, w), 'residuals', min([r.primal; r.dual; r.gap; r.objective], 1e300));
        a.counts = [p.objective_evaluations, p.gradient_evaluations, p.constraint_evaluations, p.jacobian_products, ...
            p.prox_evaluations, p.cone_projections];
        answers{end + 1} = structfun(@num2cell, a, 'UniformOutput', false);
    end
    ialbench.write_json([path{1} '.answers'], answers);
end
end
