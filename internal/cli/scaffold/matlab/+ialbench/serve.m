function serve(solver)
% Answers bench's requests with [x, lambda] = solver(oracles, run, parameters).
% A solver refuses a problem with error('ialbench:unsupported', reason).
octave = exist('OCTAVE_VERSION', 'builtin');
if ~octave   % Matlab's input does not work under -batch
    reader = java.io.BufferedReader(java.io.InputStreamReader(java.lang.System.in));
end
while true
    try
        if octave
            line = input('', 's');   % fgetl would wait for the line after
        else
            line = char(reader.readLine());
        end
    catch
        line = '';
    end
    if isempty(line)
        return
    end
    request = jsondecode(line);
    try
        if strcmp(request.step, 'read')
            refusal = [];
            oracles = ialbench.Oracles(ialbench.read_problem(request.problem));
        elseif strcmp(request.step, 'solve') && isempty(refusal)
            rng(mod(request.seed, 2^32));   % no run may depend on those that this process served before
            run = ialbench.Run(oracles, request);
            [x, lambda] = solver(oracles, run, request.parameters);
            spent = run.seconds();
        elseif strcmp(request.step, 'write') && isempty(refusal)
            ialbench.write_json(request.solution, run.answer(x, lambda, spent));
        elseif strcmp(request.step, 'write')
            ialbench.write_json(request.solution, refusal);
        end
    catch fault
        if ~strcmp(fault.identifier, 'ialbench:unsupported')
            rethrow(fault);
        end
        refusal = struct('status', 'unsupported', 'reason', fault.message);
    end
    fprintf('ialbench done %s\n', request.step);
    if octave
        fflush(stdout);
    end
end
end
