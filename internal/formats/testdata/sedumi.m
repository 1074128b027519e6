% Writes the two MAT-files beside it. The optimum is -2 + 0 + 5 + 2 + 2 = 7.
K = struct('f', 1, 'l', 1, 'q', 3, 'r', 3, 's', 2, 'xcomplex', []);
A = full(sparse([1 1 2 3 4 5 6], [1 2 4 5 7 8 10], [1 -1 1 1 1 1 1], 6, 12));
b = [-2; 3; 4; 1; 2; 1];
c = [1 1 1 0 0 1 0 0 1 0 0 1];
save -v6 sedumi-v6.mat A b c K
At = sparse(A');
c = sparse(c');
b = int8(b);
pars = struct('eps', 1e-9, 'name', {{'a', 'cell'}});
save -v7 sedumi-v7.mat At b c K pars
